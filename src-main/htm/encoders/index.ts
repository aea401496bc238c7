export { AdaptiveScalarEncoder, type AdaptiveScalarEncoderOptions } from './adaptive-scalar-encoder';
export { CategoryEncoder, type CategoryEncoderOptions } from './category-encoder';
export { DateEncoder, type DateEncoderOptions } from './date-encoder';
export { DeltaEncoder } from './delta-encoder';
export type { EncodedField, Encoder } from './encoder';
export {
  ChangeEncoder,
  type ChangeEncoderOptions,
  HashedCategoryEncoder,
  type HashedOptions,
  HashedScalarEncoder,
  type HashedScalarEncoderOptions,
} from './hashed-encoders';
export { LogEncoder, type LogEncoderOptions } from './log-encoder';
export { type EncoderPart, MultiEncoder } from './multi-encoder';
export {
  RandomDistributedScalarEncoder,
  type RandomDistributedScalarEncoderOptions,
} from './random-distributed-scalar-encoder';
export { ScalarEncoder, type ScalarEncoderOptions } from './scalar-encoder';
