import { assertInput } from '../../common/errors';
import type { SDR } from '../sdr';
import {
  BaseEncoder,
  type EncoderState,
  appendRun,
  assertRunWidth,
  encoderOptions,
  rebuild,
} from './encoder';

export interface CategoryEncoderOptions {
  /** Matched as text, and case matters. */
  categoryList: readonly (string | number)[];
  /** Active bits; odd. Default 21. */
  w?: number;
  /** Allows `w` below 21. */
  forced?: boolean;
}

export type CategoryEncoderState = EncoderState<'category', CategoryEncoderOptions>;

const DEFAULTS = { w: 21, forced: false };

/**
 * Gives each listed category a run of `w` bits of its own. All other values share the first run, and count as
 * clipped. A step costs O(w). It needs the list in advance, and grows with it.
 *
 * @example
 * ```js
 * import { CategoryEncoder } from 'htm-lab';
 *
 * const encoder = new CategoryEncoder({ categoryList: ['cat', 'dog'] });
 * const first = encoder.encode('cat').clone();
 * console.log(first.overlap(encoder.encode('dog'))); // 0
 * ```
 */
export class CategoryEncoder extends BaseEncoder<string | number> {
  readonly options: Readonly<Required<CategoryEncoderOptions>>;
  private readonly firstBits = new Map<string, number>();

  constructor(options: CategoryEncoderOptions) {
    const { w, forced, categoryList } = encoderOptions('CategoryEncoder', DEFAULTS, options, [
      'categoryList',
    ]);
    assertRunWidth(w, forced);
    assertInput(
      Array.isArray(categoryList) && categoryList.length > 0,
      'categoryList needs at least one category.',
    );
    super(w * (categoryList.length + 1), w);
    this.options = { w, forced, categoryList: [...categoryList] };
    for (const category of categoryList.map(String)) {
      assertInput(!this.firstBits.has(category), `categoryList names "${category}" twice.`);
      this.firstBits.set(category, w * (this.firstBits.size + 1));
    }
  }

  /** @internal */
  append(values: ArrayLike<string | number>, at: number, output: SDR, offset: number): void {
    const first = this.locate(values, at);
    if (first === 0) this.clippedCount++;
    appendRun(output, offset + first, this.activeBits);
  }

  /** The first active bit. */
  protected locate(values: ArrayLike<string | number>, at: number): number {
    return this.firstBits.get(String(values[at])) ?? 0;
  }

  save(): CategoryEncoderState {
    return this.saveAs('category', this.options);
  }

  static restore(state: CategoryEncoderState): CategoryEncoder {
    return rebuild(CategoryEncoder, state);
  }
}
