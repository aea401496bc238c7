import { z } from 'zod';
import { formatNumber } from '../../common/format';
import type { Pause } from '../../htm/evidence/evidence-encoder';
import { boxOf, boxPlot, type Box } from '../../views/charts/box-plot';
import type { Panel } from '../../views/panels';
import type { EvidenceConfig } from './schema';
import { randomSdrs, type Bits } from './bits';

const PROBE_COUNTS = [10, 100, 1000, 10_000];
const UNION_SIZES = [1, 5, 20];
const RANDOM_OBJECTS = 100;

const number = z.number();
const quartiles = { lowerQuartile: number, median: number, upperQuartile: number };
const series = z.object({
  /** How many SDRs went into a union, at most. */
  unionSize: number,
  /** One for each of `PROBE_COUNTS`. */
  boxes: z
    .array(z.object({ lowest: number, ...quartiles, highest: number, mean: number }))
    .max(PROBE_COUNTS.length),
});

export const falseMatchesSchema = z.object({
  trained: z.array(series).length(UNION_SIZES.length),
  random: series,
});
type FalseMatches = z.infer<typeof falseMatchesSchema>;

/** How far SDRs that have nothing to do with the objects overlap them, and unions of them, by chance. */
export function measureFalseMatches(sdrs: Bits[], config: EvidenceConfig, pause: Pause): FalseMatches {
  const measure = (objects: Bits[], size: number) => {
    const unionCount = Math.max(1, Math.floor(objects.length / size));
    const unionsWith = Array.from({ length: config.sdr_length }, (): number[] => []);
    for (let union = 0; union < unionCount; union++) {
      const members = objects.filter((_, object) => object % unionCount === union).slice(0, size);
      for (const bit of new Set(members.flat())) unionsWith[bit].push(union);
    }
    const boxes = probe(unionsWith, unionCount, config, pause);
    return { unionSize: Math.min(size, objects.length), boxes };
  };
  const trained = UNION_SIZES.map((size) => measure(sdrs, size));
  const unrelated = Array.from({ length: RANDOM_OBJECTS }, randomSdrs(config, 'unrelated objects'));
  return { trained, random: measure(unrelated, trained[trained.length - 1].unionSize) };
}

function probe(unionsWith: number[][], unionCount: number, config: EvidenceConfig, pause: Pause): Box[] {
  const nextProbe = randomSdrs(config, 'probes');
  const overlaps = new Uint16Array(unionCount);
  const timesSeen = new Float64Array(config.sdr_on_bits + 1);
  let probes = 0;
  return PROBE_COUNTS.flatMap((count) => {
    for (; probes < count; probes++) {
      overlaps.fill(0);
      for (const bit of nextProbe()) for (const union of unionsWith[bit]) overlaps[union]++;
      for (let union = 0; union < unionCount; union++) timesSeen[overlaps[union]]++;
      pause();
    }
    return boxOf([...timesSeen.keys()], timesSeen) ?? [];
  });
}

export function falseMatchPanels({ trained, random }: FalseMatches): Panel[] {
  const shared = {
    xName: 'Random SDRs tried',
    yName: 'Overlap (bits)',
    categories: PROBE_COUNTS.map((count) => formatNumber(count)),
    markMeans: true,
    width: 'half',
    height: 240,
  } as const;
  const alone = trained.map(({ unionSize, boxes }, at) =>
    boxPlot({
      ...shared,
      id: `false-matches-${UNION_SIZES[at]}`,
      title: at === 0 ? 'Single SDRs' : `Unions of ${unionSize}`,
      help:
        at === 0
          ? 'Bits that a random SDR shares with a trained one. Diamonds mark the means.'
          : `The same against unions, which have every active bit of ${unionSize} trained SDRs.`,
      groups: [{ name: 'Trained', boxes }],
    }),
  );
  const paired = boxPlot({
    ...shared,
    id: 'false-matches-paired',
    title: `Unions of ${random.unionSize}: trained and random`,
    help: 'Similar objects share bits, so their unions are sparser, and match less by chance.',
    groups: [
      { name: 'Trained', boxes: trained[trained.length - 1].boxes },
      { name: 'Random', boxes: random.boxes },
    ],
  });
  return [...alone, paired];
}
