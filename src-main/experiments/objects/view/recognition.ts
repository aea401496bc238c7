import { statSync } from 'node:fs';
import { formatCount, formatNumber } from '../../../common/format';
import { isCount } from '../../../common/saved-state';
import { toPercent } from '../../../common/statistics';
import type { Reading, Recogniser, TouchedObject } from '../../../models/object-learner/recogniser';
import type { SavedRun } from '../../../runner/kind';
import { chartOption, xAxis, yAxis } from '../../../views/charts/chart-style';
import { COLOURS } from '../../../views/charts/palette';
import type { ChartPanel, Control, ControlValues, Section } from '../../../views/panels';
import { choiceControl } from '../../../views/samples';
import { idealObserver } from '../observers';
import { MODEL_FILE } from '../run';
import { MAX_TOUCHES, type ObjectsConfig } from '../schema';
import {
  type Path,
  createRecogniser,
  followPath,
  isRight,
  pointsAlong,
  recognisedAt,
  testPath,
} from '../trial';
import { cellPanels } from './cell-panels';
import { objectChart } from './object-chart';

const TOUCH_MS = 900;
const MOST_BARS = 10;
const HEIGHT = 270;

/** Each move of a control asks for the view again. */
let lastOpened: { key: string; network: Recogniser } | undefined;

function openNetwork({ folder, config }: SavedRun<ObjectsConfig>): Recogniser {
  const { ino, ctimeMs } = statSync(folder.file(MODEL_FILE));
  const key = JSON.stringify([folder.path, ino, ctimeMs]);
  if (lastOpened?.key !== key)
    lastOpened = { key, network: createRecogniser(config, folder.readState(MODEL_FILE)) };
  return lastOpened.network;
}

/** The control `next` holds the object, a count of the user's picks, and then the first sensor's points. */
function readPicks(value: unknown, object: number, { points }: TouchedObject) {
  const [owner, count, ...picked] = String(value).split(' ').map(Number);
  const isValid =
    owner === object && isCount(count) && picked.every((point) => isCount(point, points.length));
  return isValid ? { count, picked: picked.slice(0, MAX_TOUCHES) } : { count: 0, picked: [] };
}

function supportChart(
  { support, candidates }: Reading,
  objects: TouchedObject[],
  object: number,
): ChartPanel {
  const rank = (at: number) => support[at] + (at === object ? 1e-9 : 0);
  const shown = [...support.keys()].sort((a, b) => rank(b) - rank(a)).slice(0, MOST_BARS);
  const colourOf = (at: number) =>
    at === object ? COLOURS.red : candidates.includes(at) ? COLOURS.blue : COLOURS.faint;
  return {
    ...{ type: 'chart', id: 'candidates', width: 'third', height: HEIGHT },
    title: formatCount(candidates.length, 'candidate'),
    help: 'The likeliest objects. Grey ones are ruled out.',
    option: chartOption({
      grid: { left: 84, right: 16, top: 4, bottom: 40 },
      xAxis: xAxis('Its cells that are active (%)', { min: 0, max: 100, interval: 50, nameGap: 24 }),
      yAxis: yAxis('', {
        ...{ type: 'category', inverse: true, axisTick: { show: false } },
        data: shown.map((at) => objects[at].name),
        axisLabel: { width: 74, overflow: 'truncate', interval: 0 },
      }),
      series: {
        ...{ type: 'bar', name: 'Active cells (%)', barMaxWidth: 16 },
        data: shown.map((at) => ({ value: toPercent(support[at]), itemStyle: { color: colourOf(at) } })),
      },
    }),
  };
}

function narrowingChart(counts: number[], ideal: number[], objects: number, touches: number): ChartPanel {
  const data = (values: number[]) => [objects, ...values].map((count, touch) => [touch, count]);
  return {
    ...{ type: 'chart', id: 'narrowing', title: 'Narrowing down', width: 'third', height: HEIGHT },
    help: 'The ideal observer looks every touch up.',
    option: chartOption({
      grid: { left: 52, right: 16, top: 34, bottom: 40 },
      xAxis: xAxis('Touch', { min: 0, max: touches, minInterval: 1, nameGap: 24 }),
      yAxis: yAxis('Candidates', { minInterval: 1, nameGap: 36 }),
      series: [
        { type: 'line', name: 'HTM', color: COLOURS.blue, data: data(counts), z: 4 },
        {
          type: 'line',
          name: 'Ideal',
          color: COLOURS.faint,
          data: data(ideal),
          lineStyle: { width: 5 },
          symbol: 'none',
        },
      ],
    }),
  };
}

function describe(reading: Reading, right: boolean, objects: TouchedObject[]): string {
  if (reading.answer === undefined) return `${formatCount(reading.candidates.length, 'object')} left`;
  return `${reading.settled ? 'it is' : 'probably'} ${objects[reading.answer].name}${right ? '' : ' (wrong)'}`;
}

/** Touches the object again with the saved network, which learns nothing from it. */
export function recognitionSection(
  run: SavedRun<ObjectsConfig>,
  objects: TouchedObject[],
  controls: ControlValues,
): Section {
  const { config } = run;
  const network = openNetwork(run);
  const choices = objects.map(({ name }, at) => ({ value: String(at), label: name }));
  const chosen = choiceControl({ id: 'object', label: 'Object', choices }, controls);
  const at = Number(chosen.value);
  const object = objects[at];

  const tested = testPath(config, object, at);
  const { count, picked } = readPicks(controls.next, at, object);
  const withOthers = (point: number, touch: number) =>
    tested[touch % tested.length].map((other, sensor) =>
      sensor === 0 || config.test.samePoint ? point : other,
    );
  const wholePath: Path =
    picked.length > 0
      ? picked.map(withOthers)
      : tested.slice(0, recognisedAt(followPath(network, object, tested), at, tested) ?? Infinity);

  // Each path has a player of its own, so that a pick is shown at once.
  const id = `touch ${at} ${count}`;
  const asked = controls[id];
  const frame = isCount(asked, wholePath.length) ? asked : Math.max(0, picked.length - 1);
  const path = wholePath.slice(0, frame + 1);
  network.reset();
  const readings = pointsAlong(path, object).map((points) => network.touch(points));
  const reading = readings[frame];
  const ideal = [...idealObserver(objects, config)(pointsAlong(path, object))];

  const pick = (...points: number[]) => [at, count + 1, ...points].join(' ');
  const soFar = path.map(([point]) => point);
  const current = String(controls.next ?? '');
  const next: Control = {
    ...{ type: 'choice', id: 'next', value: current },
    label: config.columns > 1 && !config.test.samePoint ? 'Next touch of column 1' : 'Next touch',
    choices: [
      { value: current, label: 'Pick a point' },
      ...object.points.map(({ x, y, feature }, point) => ({
        value: pick(...soFar, point),
        label: `(${formatNumber(x)}, ${formatNumber(y)}): ${feature}`,
      })),
      ...(picked.length > 0 ? [{ value: pick(), label: "Back to the test's touches" }] : []),
    ],
  };
  const caption = `Touch ${frame + 1}: ${describe(reading, isRight(reading, at, path[frame]), objects)}`;
  return {
    id: 'recognition',
    title: 'Touch by touch',
    controls: [
      chosen,
      {
        type: 'player',
        id,
        label: 'Touch',
        value: frame,
        frames: wholePath.length,
        caption,
        frameMs: TOUCH_MS,
      },
      next,
    ],
    panels: [
      { ...objectChart(object, path), width: 'third' },
      supportChart(reading, objects, at),
      narrowingChart(
        readings.map(({ candidates }) => candidates.length),
        ideal.map((fitting) => fitting.length),
        objects.length,
        wholePath.length,
      ),
      ...cellPanels(network.activity(at, path[frame]), config.locations === 'grid'),
    ],
  };
}
