// The spatial pooler's kernel. `../spatial-pooler.ts` calls its parts in order.
//
// The hottest loops are `do ... while`: V8 moves a constant vector out of a loop only if the body is sure to run.
export * from './state.as';
export * from './overlap.as';
export * from './inhibition.as';
export * from './homeostasis.as';
export * from './pools.as';
export * from './spans.as';
export { indexInputs } from './input-index.as';
export { adaptSynapses, connectedCount } from './synapses.as';
