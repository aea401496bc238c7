export * from './state.as';
export * from './overlap.as';
export * from './inhibition.as';
export * from './homeostasis.as';
export * from './pools.as';
export * from './spans.as';
export { indexInputs } from './input-index.as';
export { adaptSynapses, connectedCount } from './synapses.as';
