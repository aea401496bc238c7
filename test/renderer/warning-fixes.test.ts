import { expect, it } from 'vitest';
import { stringify } from 'yaml';
import { fixOf, withFix } from '../../src-renderer/editor/warning-fixes';
import { writeScratchFile } from '../support/inline-run';
import { hourlySeries } from '../support/series';
import { testLab } from '../support/test-lab';

const [header, ...rows] = hourlySeries(120, { header: 'time,load' }).trim().split('\n');
const twoCities = [
  `${header},city`,
  ...['Oslo', 'Rome'].flatMap((city) => rows.map((row) => `${row},${city}`)),
];
const unsorted = [header, ...rows.slice(60), ...rows.slice(0, 60)];
const saved = {
  read: { decimal: 'point', dateFormat: 'text' },
  encoders: [{ type: 'rdse', field: 'load', resolution: 1 }],
};

// The fixes are read from the warnings' words, so these are the plan's own warnings.
it.each([
  ['Split by city', twoCities, saved],
  ['Sort by time', unsorted, saved],
  [
    'Choose them afresh',
    [header, ...rows],
    { encoders: [{ type: 'date', field: 'time', weekend: { w: 21 } }] },
  ],
  ['Reset scoreFrom', [header, ...rows], { scoreFrom: 500 }],
  ['Reset the rows ahead', [header, ...rows], { steps: [500] }],
])('“%s” ends the warning that offers it', async (label, lines, keys) => {
  const { ask, root } = testLab();
  const text = stringify({
    kind: 'forecast',
    data: writeScratchFile('load.csv', lines.join('\n'), root),
    ...keys,
  });
  const warningsOf = async (config) => (await ask('config.check', { text: config })).plan.warnings;
  const warning = (await warningsOf(text)).find((each) => fixOf(each)?.label === label);
  expect(warning).toBeDefined();
  expect(await warningsOf(withFix(text, fixOf(warning)))).not.toContain(warning);
});
