import type { Example } from '../../runner/kind';

const FILE = 'tableware.csv';
const FEATURES: Record<string, string> = {
  r: 'rim',
  c: 'curve',
  f: 'flat',
  h: 'handle',
  p: 'point',
  o: 'foot',
};

/** Seen from the side, row by row from the top. */
const OBJECTS = {
  cup: ['rrr.', 'cfch', 'ccc.', '.o..'],
  mug: ['rrr.', 'fffh', 'fffh', 'fff.'],
  glass: ['rrr.', 'fff.', 'cfc.', 'ooo.'],
  jug: ['prr.', 'cfch', 'cfch', 'fff.'],
  teapot: ['.p..', 'pcch', 'ccch', '.o..'],
  goblet: ['rrr.', 'cfc.', '.h..', 'ofo.'],
  bowl: ['....', 'rrrr', 'cffc', '.oo.'],
  pan: ['....', 'rrrh', 'cfc.', 'fff.'],
  bottle: ['.r..', '.c..', 'fff.', 'fof.'],
  vase: ['rrr.', '.c..', 'ccc.', '.f..'],
  fork: ['ppp.', 'cfc.', '.h..', '.h..'],
  spoon: ['.c..', 'ccc.', '.h..', '.h..'],
};

function table(): string {
  const lines = Object.entries(OBJECTS).flatMap(([name, rows]) =>
    rows.flatMap((row, down) =>
      [...row].flatMap((mark, x) => (mark in FEATURES ? `${name},${x},${3 - down},${FEATURES[mark]}\n` : [])),
    ),
  );
  return `object,x,y,feature\n${lines.join('')}`;
}

export const example: Example = {
  title: 'Tableware in the dark (synthetic)',
  description: 'Two fingers feel a cup, a jug or a fork, and their columns vote until one object is left.',
  config: { data: FILE, columns: 2 },
  files: () => [{ name: FILE, content: table() }],
};
