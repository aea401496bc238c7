import { setImmediate as yieldToOthers } from 'node:timers/promises';
import { z } from 'zod';
import { version } from '../../../package.json';
import { formatCount, formatUtc } from '../../common/format';
import { comparedName, comparisonView } from '../../tools/comparison/comparison';
import { groupBy } from '../../views/samples';
import { describeFailure } from '../../runner/failure';
import type { SavedRun } from '../../runner/kind';
import type { ViewRequest } from '../../views/panels';
import { InputError } from '../../common/errors';
import { reportFile } from '../../reports/export-run';
import { dataFacts, reproducingCommand, type Report, withZoom } from '../../reports/report';
import { CONFIG_FILE } from '../../runs/run-folder';
import type { Lab } from '../lab';
import { request, viewRequestSchema } from '../request';

const MAX_RUNS = 500;
const MAX_LISTED = 50;
const MAX_CONFIGS = 3;

const selection = { ids: z.array(z.string()).min(1), view: viewRequestSchema };

export function compareRequests({ catalogue }: Lab) {
  /** The last selection, since parsing its configs again at each turn of a control would be slow. */
  let opened = new Map<string, SavedRun>();

  function open(id: string): SavedRun {
    const known = opened.get(id);
    const folder = catalogue.folder(id);
    const record = folder.readRecord();
    const isSame =
      known?.folder.path === folder.path && record.endedAt && known.record.endedAt === record.endedAt;
    return isSame ? { ...known, record } : catalogue.open(id);
  }

  /** A run that cannot be read is left out with a warning, and hides no other. */
  async function compare(ids: string[], viewRequest: ViewRequest) {
    if (ids.length > MAX_RUNS) throw new InputError(`At most ${MAX_RUNS} runs can be compared at once.`);
    const runs: SavedRun[] = [];
    const warnings: string[] = [];
    for (const id of new Set(ids)) {
      try {
        runs.push(open(id));
      } catch (error) {
        warnings.push(`${id} is left out. ${describeFailure(error).message}`);
      }
      await yieldToOthers();
    }
    if (runs.length === 0) throw new InputError(warnings[0]);
    opened = new Map(runs.map((run) => [run.id, run]));
    return { runs, warnings: warnings.slice(0, MAX_LISTED), view: await comparisonView(runs, viewRequest) };
  }

  return {
    'compare.view': request(selection, async (input) => {
      const { runs, ...shown } = await compare(input.ids, input.view);
      return { ...shown, live: runs.some(({ record }) => record.status === 'running') };
    }),

    'compare.export': request({ ...selection, format: z.enum(['html', 'pdf']) }, async (input) => {
      const { runs, warnings, view: whole } = await compare(input.ids, { controls: input.view.controls });
      const view = await withZoom(whole, input.view, () => comparisonView(runs, input.view));
      return reportFile({ view, warnings, ...provenance(runs) }, input.format);
    }),
  };
}

/** Of many runs only the first config is printed. The table of differences gives the others. */
function provenance(runs: SavedRun[]): Omit<Report, 'view' | 'warnings'> {
  const byData = groupBy(runs, ({ record }) => [
    record.data?.hash,
    record.continuedOn,
    record.live && record.createdAt,
  ]);
  const versions = new Set(runs.map(({ record }) => record.appVersion));
  const printed = runs.slice(0, runs.length > MAX_CONFIGS ? 1 : undefined);
  const commands = runs
    .slice(0, MAX_LISTED)
    .map((run, at) => `${comparedName(run, at)}, from the folder ${run.id}:\n  ${reproducingCommand(run)}`);
  return {
    title: `Comparison of ${formatCount(runs.length, 'run')}`,
    subtitle: `HTM Lab ${version} · ${formatUtc(new Date().toISOString())}`,
    facts: [
      ...byData.slice(0, MAX_LISTED).flatMap(([{ record }]) => dataFacts(record)),
      ['Runs made with', `HTM Lab ${[...versions].join(', ')}`],
    ],
    listings: [
      {
        title: `To reproduce ${runs.length > MAX_LISTED ? `the first ${MAX_LISTED}` : 'them'}`,
        text: commands.join('\n'),
      },
      ...printed.map((run, at) => ({
        title: `${CONFIG_FILE} of ${comparedName(run, at)}`,
        file: `config-${at + 1}.yaml`,
        text: run.folder.readText(CONFIG_FILE).trimEnd(),
      })),
    ],
  };
}
