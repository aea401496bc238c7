import { csvLine } from '../../data/text/csv-cell';
import { Random } from '../../htm/random';
import type { Example } from '../../runner/kind';

const FILE = 'machine-checks.csv';
const CHECKS = 1200;
const NOTES = {
  healthy: ['runs smoothly', 'routine check', 'nothing to report'],
  bearing: ['grinding noise at start', 'slight noise', 'routine check'],
  thermostat: ['valve sticks', 'casing is dusty', 'routine check'],
  imbalance: ['bolts were loose', 'slight noise', 'nothing to report'],
};

/** Only columns together tell a fault: a machine is too hot or cold for its load, or shakes too much for its speed. */
function checks(): string {
  const random = new Random(5);
  const pick = <Item>(items: Item[]) => items[random.below(items.length)];
  const lines = Array.from({ length: CHECKS }, (_, at) => {
    const state = pick(['healthy', ...(Object.keys(NOTES) as (keyof typeof NOTES)[])] as const);
    const machine = pick(['pump', 'fan', 'press']);
    const [load, speed] = [20 + random.below(80), 600 + 10 * random.below(240)];
    const warmth = state === 'thermostat' ? pick([-14, 14]) : 0;
    const temperature = 30 + 0.45 * load + warmth + 2.5 * random.normal();
    const vibration = (speed / 1000) * ((state === 'imbalance' ? 2.1 : 1) + 0.15 * random.normal());
    const usualNoise = { pump: 62, fan: 70, press: 78 }[machine] ?? 0;
    const noise = usualNoise + (state === 'bearing' ? 8 : 0) + 1.8 * random.normal();
    const note = pick(random.below(3) === 0 ? NOTES[state] : pick(Object.values(NOTES)));
    const readings = [temperature, vibration, noise].map((value) =>
      random.below(40) === 0 ? null : value.toFixed(1),
    );
    return [at + 1, machine, load, speed, ...readings, note, state];
  });
  const header = [
    'check_id',
    'machine',
    'load',
    'speed',
    'temperature',
    'vibration',
    'noise',
    'note',
    'state',
  ];
  return [header, ...lines].map(csvLine).join('');
}

export const example: Example = {
  title: 'Machine faults (synthetic)',
  description:
    'Tell three faults from health, by readings, a note and the type of machine, with gaps among them.',
  config: { data: FILE, label: 'state' },
  files: () => [{ name: FILE, content: checks() }],
};
