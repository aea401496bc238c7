export const sumOf = (values: readonly number[]) => values.reduce((sum, value) => sum + value, 0);

export const meanOf = (values: readonly number[]) => sumOf(values) / values.length;

export const toDigits = (value: number, digits: number) => Number(value.toPrecision(digits));

export const toDecimals = (value: number, decimals: number) => Number(value.toFixed(decimals));

/** A share from 0 to 1, as a chart's value. */
export const toPercent = (share: number) => toDecimals(100 * share, 2);
