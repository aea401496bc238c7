import { csvLine } from '../../data/text/csv-cell';
import { evidenceBetween } from '../../htm/evidence/targets';
import { exp } from '../../common/portable-math';
import { Random } from '../../htm/random';
import type { Example } from '../../runner/kind';

const FILE = 'kitchen-objects.csv';
const TRAITS = 8;
/** How far an object lies from the middle of its family, and a family from the middle of its pair. */
const [OBJECT_SPREAD, FAMILY_SPREAD] = [0.35, 0.6];
/** Similarity falls to 1/e at this distance. */
const REACH = 2.8;

/** Two pairs of related families. */
const FAMILIES = [
  [
    ['mug', 'cup', 'bowl', 'jug', 'glass', 'pot'],
    ['fork', 'spoon', 'knife', 'ladle', 'whisk', 'tongs'],
  ],
  [
    ['apple', 'pear', 'peach', 'plum', 'lemon', 'lime'],
    ['carrot', 'leek', 'onion', 'turnip', 'beet', 'radish'],
  ],
];

function similarityTable(): string {
  const random = new Random(7);
  const near = (point: number[], spread: number) => point.map((trait) => trait + spread * random.normal());
  const points = FAMILIES.flatMap((pair) => {
    const middle = near(Array<number>(TRAITS).fill(0), 1);
    return pair.flatMap((family) => {
      const centre = near(middle, FAMILY_SPREAD);
      return family.map(() => near(centre, OBJECT_SPREAD));
    });
  });
  const names = FAMILIES.flat(2);
  const similarities = Array.from(evidenceBetween(points), (evidence) => exp(evidence / REACH).toFixed(3));
  const rows = names.map((name, row) => [
    name,
    ...similarities.slice(row * names.length, (row + 1) * names.length),
  ]);
  return [['object', ...names], ...rows].map(csvLine).join('');
}

export const evidenceExample: Example = {
  title: 'Kitchen objects (synthetic)',
  description: 'Four families of objects arrive one by one, and similar objects come to share bits.',
  config: { data: FILE, num_objects: [6, 6, 6, 6], evidence_range: [0.15, 1], log_every: 4 },
  files: () => [{ name: FILE, content: similarityTable() }],
};
