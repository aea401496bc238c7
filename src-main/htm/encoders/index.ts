// The library exports every name here.
export * from './table';
export { type EncoderPart, MultiEncoder } from './multi-encoder';
export type { Encoder } from './encoder';
