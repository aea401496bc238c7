import type { Example } from '../../runner/kind';
import { setAsJson } from './sequence-sets';

/** The days share their middles, so only the beginning tells the ending. */
const ROUTINES = {
  Workday: 'wake shower dress coffee bus office lunch meeting home',
  'School day': 'wake cereal dress coffee bus school lunch homework home',
  Saturday: 'lie-in pancakes dress bike market lunch nap cinema',
  Sunday: 'lie-in coffee dress bike park picnic nap dinner',
  'Gym day': 'wake run shower dress coffee bike office lunch gym',
};

const FRAGMENTS = {
  'After cereal': 'cereal dress coffee bus school lunch homework',
  'After a run': 'run shower dress coffee bike office lunch gym',
  'Joining at the bus': 'coffee bus office lunch meeting home',
  'A slow morning': 'pancakes dress bike market lunch nap cinema',
  'A new kind of day': 'swim coffee dress bike park picnic nap dinner',
};

const asJson = (set: Record<string, string>) =>
  setAsJson(Object.entries(set).map(([name, words]) => ({ name, data: words.split(' ') })));

export const example: Example = {
  title: 'Daily routines (synthetic)',
  description:
    'Five days that share steps such as coffee and the bus. The memory tells from how a day began what comes next.',
  config: {
    kind: 'sequences',
    name: 'Daily routines (synthetic)',
    data: 'routines.json',
    test: 'fragments.json',
  },
  files: () => [
    { name: 'routines.json', content: asJson(ROUTINES) },
    { name: 'fragments.json', content: asJson(FRAGMENTS) },
  ],
};
