export const sdrsOf = (encoder) =>
  Array.from({ length: encoder.objectCount }, (_, object) => encoder.sdr(object));

/** The error of every pair of different SDRs, counted afresh. */
export function pairErrors(sdrs, targets) {
  return sdrs.flatMap((sdr, row) =>
    sdrs
      .slice(0, row)
      .map((other, column) => Math.abs(targets[row * sdrs.length + column] - sdr.overlap(other))),
  );
}

export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

/** For each stage: its final mean error, and the fewest bits that any old object kept. */
export function trainStages(encoder, stages, epochs) {
  return stages.map((targets) => {
    const old = sdrsOf(encoder);
    encoder.startStage(targets);
    for (let epoch = 0; epoch < epochs; epoch++) encoder.trainEpoch();
    const sdrs = sdrsOf(encoder);
    const leastKept = Math.min(...old.map((sdr, object) => sdr.overlap(sdrs[object])));
    return { error: mean(pairErrors(sdrs, targets)), leastKept };
  });
}
