// The gradient that `GradientEncoder` descends, written for reading, not for speed.

import type { SDR } from '../sdr';

/** Each other object pulls on this one's vector by as many bits as their SDRs overlap too little. */
export function referenceGradient(
  object: number,
  vectors: number[][],
  sdrs: SDR[],
  targets: ArrayLike<number>,
): number[] {
  const count = vectors.length;
  const gradient = vectors[object].map(() => 0);
  vectors.forEach((vector, other) => {
    if (other === object) return;
    const gap = vectors[object].map((value, at) => value - vector[at]);
    const error = targets[object * count + other] - sdrs[object].overlap(sdrs[other]);
    const weight = (2 * error) / count ** 2 / Math.hypot(...gap);
    gap.forEach((value, at) => (gradient[at] += weight * value));
  });
  return gradient;
}
