import { matchCounts } from '../../htm/sdr-statistics';
import type { Panel } from '../../views/panels';
import { numericColumn } from '../../views/samples';
import { scientific } from './big-numbers';

/** Ahmad and Hawkins (2016) have a dendrite of this many synapses, and this threshold. */
export const PAPER = { sample: 24, threshold: 12 };

const FALSE_MATCHES = [
  { size: 300, activeBits: 64, published: '1.0946e-3' },
  { size: 1100, activeBits: 64, published: '8.3625e-10' },
  { size: 4000, activeBits: 128, published: '1.343e-12' },
  { size: 4000, activeBits: 2000, published: '5.81e-1' },
];
const MISS = { activeBits: 128, moved: 64, sample: 30, published: '7.16985e-2' };

/** Computed to as many digits as were published. */
function row(name: string, published: string, counts: bigint[], least: number) {
  const computed = scientific(counts[least], counts[0], published.indexOf('e') - 1);
  return {
    cells: [name, published, computed, computed === published ? 'Agrees to the last digit' : 'Differs'],
  };
}

export function publishedChances(): Panel {
  const { sample, threshold } = PAPER;
  return {
    type: 'table',
    id: 'published',
    title: 'Published and computed',
    help: `Ahmad and Hawkins 2016, arXiv:1601.00720, for ${sample} synapses and a threshold of ${threshold}. The values are those recorded with the paper's code.`,
    columns: [{ title: 'Chance' }, ...['Published', 'Computed'].map(numericColumn), { title: 'Outcome' }],
    rows: [
      ...FALSE_MATCHES.map(({ size, activeBits, published }) =>
        row(
          `False match, ${activeBits} of ${size} cells active`,
          published,
          matchCounts(size, activeBits, sample),
          threshold,
        ),
      ),
      // A miss is a match between the moved bits and so many synapses that too few are left.
      row(
        `Miss with ${MISS.sample} synapses, ${MISS.moved} of ${MISS.activeBits} active cells moved`,
        MISS.published,
        matchCounts(MISS.activeBits, MISS.moved, MISS.sample),
        MISS.sample - threshold + 1,
      ),
    ],
  };
}
