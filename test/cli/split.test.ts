import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { runCommand } from '../support/built';
import { writeScratchFile } from '../support/inline-run';
import { scratchFolder } from '../support/scratch';
import { hourlySeries } from '../support/series';

it.each(['forecast', 'detect'])(
  'a split %s run has the same results with one thread and with three',
  async (command) => {
    const cwd = scratchFolder();
    const rowsOf = (site) =>
      hourlySeries(60 + 30 * site, { from: site })
        .trim()
        .split('\n')
        .slice(1)
        .map((line) => `${line},site ${site}\n`);
    writeScratchFile('sites.csv', `time,load,site\n${[0, 1, 2, 3].flatMap(rowsOf).sort().join('')}`, cwd);
    const [one, three] = await Promise.all(
      ['1', '3'].map(async (workers) => {
        const words = [command, 'sites.csv', '--set', 'splitBy=site', '--workers', workers, '--out', workers];
        expect(await runCommand(words, { cwd })).toMatchObject({ code: 0 });
        return ['results.csv', 'series.csv'].map((name) =>
          readFileSync(path.join(cwd, workers, name), 'utf8'),
        );
      }),
    );
    expect(three).toEqual(one);
    expect(one[1].trim().split('\n')).toHaveLength(1 + 4);
  },
);
