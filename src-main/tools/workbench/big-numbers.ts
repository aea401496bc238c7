const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹';
/** As many hexadecimal digits as a double holds. */
const LEADING_DIGITS = 13;

export function log10Of(value: bigint): number {
  const hex = value.toString(16);
  const dropped = Math.max(0, hex.length - LEADING_DIGITS);
  return Math.log10(parseInt(hex.slice(0, LEADING_DIGITS), 16)) + dropped * Math.log10(16);
}

/** A ratio as `2.49e-26`, correctly rounded however far beyond a double it lies. */
export function scientific(top: bigint, bottom: bigint, digits: number): string {
  if (top === 0n) return '0';
  // The estimate may be one off, so start below it.
  for (let exponent = Math.floor(log10Of(top) - log10Of(bottom)) - 1; ; exponent++) {
    const shift = digits - 1 - exponent;
    const scale = 10n ** BigInt(Math.abs(shift));
    const [above, below] = shift >= 0 ? [top * scale, bottom] : [top, bottom * scale];
    const rounded = String((2n * above + below) / (2n * below));
    if (rounded.length <= digits) return `${rounded[0]}.${rounded.slice(1)}e${exponent}`;
  }
}

/** A ratio for a headline: `0.0312`, `1,820` or `2.49 × 10⁻²⁶`. */
export function formatRatio(top: bigint, bottom = 1n): string {
  if (bottom === 1n && top < 1e9) return top.toLocaleString('en');
  const text = scientific(top, bottom, 3);
  const [mantissa, exponent = '0'] = text.split('e');
  if (Number(exponent) >= -3 && Number(exponent) < 3) return String(Number(text));
  return `${mantissa} × 10${exponent.replace('-', '⁻').replace(/\d/g, (digit) => SUPERSCRIPTS[Number(digit)])}`;
}
