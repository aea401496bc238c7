/** A number for people: four significant digits, or all of a larger one's whole digits. A dash when there is none. */
export function formatNumber(value: number | null | undefined, digits = 4): string {
  if (value === null || value === undefined || !Number.isFinite(value)) return '–';
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e12)) return value.toExponential(digits - 2);
  const rounded = size >= 10 ** digits ? Math.round(value) : Number(value.toPrecision(digits));
  return String(rounded).replace(/^-?\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ','));
}

/** A share from 0 to 1, as a percentage. */
export function formatPercent(share: number | null | undefined, decimals = 0): string {
  return typeof share === 'number' && Number.isFinite(share) ? `${(share * 100).toFixed(decimals)}%` : '–';
}

export function formatCount(count: number, singular: string, plural = `${singular}s`): string {
  return `${formatNumber(count)} ${count === 1 ? singular : plural}`;
}
