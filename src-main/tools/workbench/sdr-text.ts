import { InputError, assertInput } from '../../common/errors';
import { formatNumber, quote } from '../../common/format';
import { SDR } from '../../htm/sdr';

/** No index has this many digits. */
const LONG_RUN = 7;

export const indicesText = (sdr: SDR) => sdr.toArray().join(', ');

/**
 * Reads the active bits (`3, 17, 40-45`), or a 0 or 1 for every bit (`0 1 1 0`, `0110`). Brackets, and what NumPy
 * prints around a list, are passed over.
 */
export function readSdr(text: string, size: number): SDR {
  const words = text
    .replace(/\b(?:np\.)?array\b|\bdtype=[\w.]+/g, ' ')
    .replace(/(?<=\d) ?[-–] ?(?=\d)/g, (dash) => (dash === ' -' ? dash : '-'))
    .split(/[\s,;()[\]{}]+/)
    .filter((word) => word !== '')
    .map((word) => word.replace(/^(\d+)\.0*$/, '$1'));
  if (words.every((word) => /^[01]+$/.test(word))) {
    const digits = words.join('');
    if (digits.length === size) return SDR.fromDense(Array.from(digits, Number));
    const oneByOne = words.length > 2 && digits.length === words.length;
    assertInput(
      !oneByOne && words.every((word) => word.length < LONG_RUN),
      `This list of 0s and 1s has ${formatNumber(digits.length)} bits, but the size is ${formatNumber(size)}.`,
    );
  }
  const dense = new Uint8Array(size);
  for (const word of words) dense.fill(1, ...readStretch(word, size));
  return SDR.fromDense(dense);
}

function readStretch(word: string, size: number): [start: number, end: number] {
  const [, first, last = first] = /^(\d+)(?:-(\d+))?$/.exec(word) ?? [];
  if (first === undefined) {
    throw new InputError(
      `${quote(word)} is not a bit. Write indices, such as 3, 17, 40-45, or a list of 0s and 1s.`,
    );
  }
  if (Number(first) > Number(last)) throw new InputError(`${quote(word)} runs backwards.`);
  if (Number(last) >= size)
    throw new InputError(`${quote(word)} is beyond the last bit, which is ${size - 1}.`);
  return [Number(first), Number(last) + 1];
}
