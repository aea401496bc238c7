import { formatCell, formatNumber, formatUtc } from '../common/format';
import { formatTime } from '../common/time';
import { decisionLines } from '../common/decisions';
import type { Adjustment, SavedRun } from '../runner/kind';
import type { ChartPanel, Control, Panel, RunView, Section, TablePanel, ViewRequest } from '../views/panels';
import { kindNamed } from '../runner/registry';
import { withKeys } from '../runner/config/load-config';
import { CONFIG_FILE } from '../runs/run-folder';
import type { RunRecord } from '../runs/run-record';

/** What a report says, whatever it is rendered to. */
export interface Report {
  title: string;
  subtitle: string;
  view: RunView;
  warnings: string[];
  /** How it differs from the run's files. */
  notes?: string[];
  /** Where the results came from. */
  facts: [label: string, value: string][];
  /** Set in a fixed-width face, such as a command or a config. `file` is the name under which to save it. */
  listings: { title: string; text: string; file?: string }[];
}

const shellWord = (word: string) => (/^[\w./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);

/** Run in a folder that holds the config as `config.yaml`, and the data under its own name. */
export function reproducingCommand({ record, config }: SavedRun): string {
  const data = record.data && 'data' in config ? ` --data ${shellWord(record.data.name)}` : '';
  const further = (record.continuedOn ?? []).map(
    ({ name }) => `\nhtm-lab resume again --data ${shellWord(name)}`,
  );
  return `htm-lab run ${CONFIG_FILE}${data}${further.length > 0 ? ' --out again' : ''}${further.join('')}`;
}

export function dataFacts({ data, continuedOn = [] }: RunRecord): Report['facts'] {
  return [...(data ? [data] : []), ...continuedOn].flatMap(({ name, rows, hash }, at): Report['facts'] => [
    [at === 0 ? 'Data' : 'Continued on', rows === undefined ? name : `${name}, ${formatNumber(rows)} rows`],
    ...(hash ? [['SHA-256', hash] as Report['facts'][number]] : []),
  ]);
}

export const adjustmentOf = async (
  run: SavedRun,
  { controls }: ViewRequest,
): Promise<Adjustment | undefined> => kindNamed(run.record.kind).adjustment?.(run, controls);

const zoomingCharts = ({ panels }: Section) =>
  panels.filter((panel): panel is ChartPanel => panel.type === 'chart' && panel.followsStream === true);

/** A report shows the whole. If the screen was zoomed, its main charts follow once more, as they were there. */
export async function withZoom(
  whole: RunView,
  { range }: ViewRequest,
  zoomedView: () => Promise<RunView>,
): Promise<RunView> {
  const section = range && (await zoomedView()).sections.find((each) => zoomingCharts(each).length > 0);
  if (!range || !section) return whole;
  const charts = zoomingCharts(section);
  const isTime = [charts[0].option.xAxis].flat()[0]?.type === 'time';
  const [from, to] = range.map((x) =>
    isTime ? formatTime(x).slice(0, 19) : `row ${formatNumber(Math.round(x))}`,
  );
  const zoomed = { id: 'zoomed', title: `Zoomed as on screen, from ${from} to ${to}`, panels: charts };
  // Under its heading, a section without a title would pass for zoomed too.
  const after = whole.sections.findLastIndex(({ id, title }) => id === section.id || !title);
  return { ...whole, sections: whole.sections.toSpliced(after + 1, 0, zoomed) };
}

export async function runReport(run: SavedRun, request: ViewRequest): Promise<Report> {
  const { record } = run;
  const kind = kindNamed(record.kind);
  const state = record.status === 'running' ? 'is still running' : `ended as ${record.status}`;
  const partial = `This run ${state}, so its results are partial. ${record.error ?? ''}`.trimEnd();
  const whole = await kind.view(run, { controls: request.controls });
  const view = await withZoom(whole, request, () => kind.view(run, request));
  const adjustment = await adjustmentOf(run, request);
  return {
    title: record.name,
    subtitle: `${kind.title} · ${formatUtc(record.createdAt)}`,
    view,
    notes: adjustment && [`${adjustment.note} The config at the end reproduces this report.`],
    warnings: record.status === 'finished' ? record.warnings : [partial, ...record.warnings],
    facts: [
      ...dataFacts(record),
      ...decisionLines(record.decisions).map((line, at): Report['facts'][number] => [
        at === 0 ? 'How it was read' : '',
        line,
      ]),
      ['Seed', String(record.seed)],
      ['Time taken', `${formatNumber(record.timing.seconds, 3)} s`],
      ['Made with', `HTM Lab ${record.appVersion}`],
    ],
    listings: [
      { title: 'To reproduce it', text: reproducingCommand(run) },
      {
        title: CONFIG_FILE,
        file: CONFIG_FILE,
        text: withKeys(run.folder.readText(CONFIG_FILE), adjustment?.config).trimEnd(),
      },
    ],
  };
}

/** A panel's help, without the sentences about clicking. */
export const helpText = ({ help = '' }: Panel) => help.replace(/\b(Click|Drag)\b[^.]*\.\s*/g, '').trim();

export const emptyText = (panel: TablePanel) => panel.empty ?? 'None.';

/** Where a section's controls stood, since a report cannot turn them. */
export function controlsText(controls: Control[] = []): string {
  const shown = (control: Control) => {
    if (control.type === 'player') return control.caption;
    if (control.type !== 'choice') return formatCell(control.value);
    return control.choices.find(({ value }) => value === control.value)?.label ?? control.value;
  };
  return controls
    .filter((control) => control.value !== '')
    .map((control) => `${control.label}: ${shown(control)}`)
    .join(' · ');
}

const SHARES = { full: 1, half: 1 / 2, third: 1 / 3 };

/** Fills lines with panels by their widths. The panels of a line share it equally. */
export function panelLines(
  panels: Panel[],
  shareOf = (panel: Panel) => SHARES[panel.width ?? 'full'],
): Panel[][] {
  const lines: Panel[][] = [];
  let room = 0;
  for (const panel of panels) {
    if (shareOf(panel) > room + 1e-9) {
      lines.push([]);
      room = 1;
    }
    lines[lines.length - 1].push(panel);
    room -= shareOf(panel);
  }
  return lines;
}
