const LEAST_EXPONENT = -300;
const POWERS_OF_TEN = Float64Array.from({ length: 601 }, (_, i) => Number(`1e${i + LEAST_EXPONENT}`));
const ONE = -LEAST_EXPONENT;
const SHARE_OF_ERROR = 0.01;
const FINEST_SHARE_OF_VALUE = 1e-13;

/** Drops the digits of a forecast that are far below its error. They say nothing, and are slow to write and read. */
export class Rounding {
  /** The position of the last kept digit's power of ten. It seldom moves, so the search starts from it. */
  private at = ONE;

  fit(error: number, value: number): void {
    const unit =
      Math.max(error * SHARE_OF_ERROR, Math.abs(value) * FINEST_SHARE_OF_VALUE) || FINEST_SHARE_OF_VALUE;
    while (this.at > 0 && POWERS_OF_TEN[this.at] > unit) this.at--;
    while (POWERS_OF_TEN[this.at + 1] <= unit) this.at++;
  }

  round(value: number): number {
    const { at } = this;
    // Whole powers of ten are exact, and their inverses are not.
    const power = POWERS_OF_TEN[ONE + Math.abs(at - ONE)];
    return at < ONE ? Math.round(value * power) / power : Math.round(value / power) * power;
  }
}
