/** How many bits each two SDRs share, row by row. */
export function overlapMatrix(sdrs: readonly (readonly number[])[], sdrLength: number): Uint16Array {
  const size = sdrs.length;
  const overlaps = new Uint16Array(size * size);
  const active = new Uint8Array(sdrLength);
  sdrs.forEach((bits, row) => {
    for (const bit of bits) active[bit] = 1;
    for (let column = 0; column <= row; column++) {
      const others = sdrs[column];
      let shared = 0;
      for (let at = 0; at < others.length; at++) shared += active[others[at]];
      overlaps[row * size + column] = overlaps[column * size + row] = shared;
    }
    for (const bit of bits) active[bit] = 0;
  });
  return overlaps;
}
