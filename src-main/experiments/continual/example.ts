import type { Example } from '../../runner/kind';

export const example: Example = {
  title: 'A stream that changes (synthetic)',
  description: 'The memory finds four sequences in noise, and learns them anew when their endings swap.',
  config: { elements: 3000, changeAt: 1400, memory: { maxSegments: 4000 } },
};
