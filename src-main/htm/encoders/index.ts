// The library exports every name here.
export * from './table';
export { type EncoderPart, MultiEncoder } from './multi-encoder';
export type { BaseEncoder as Encoder, EncodedField } from './encoder';
