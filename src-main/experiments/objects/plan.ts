import { formatBytes, listSome, quote } from '../../common/format';
import { sumOf, toDigits } from '../../common/statistics';
import { Random, deriveSeed } from '../../htm/random';
import type { TouchedObject } from '../../models/object-learner/recogniser';
import { ConfigError } from '../../runner/config/problems';
import type { Plan } from '../../runner/kind';
import { groupBy } from '../../views/samples';
import { readObjects } from './read-objects';
import { MAX_TOUCHES, type ObjectsConfig } from './schema';
import { objectPreview } from './view/object-chart';

const MAX_BYTES = 2 ** 31;
const MAX_GENERATED_POINTS = 200_000;
/** Listed from both ends, with room to grow, and once more while it is saved. */
const BYTES_PER_SYNAPSE = 24;
/** As in Lewis and others: 10 points among 16 places, and up to four tours of them. */
const GRID_PLACES_PER_POINT = 1.6;
const GRID_TOURS = 4;

function refuse(key: string, message: string): never {
  throw new ConfigError([{ key, message }]);
}

function generate({ objects, features, points, seed }: ObjectsConfig, places: number): TouchedObject[] {
  if (places < points) refuse('places', `Must be at least the ${points} points of an object.`);
  if (objects * points > MAX_GENERATED_POINTS) refuse('objects', 'Use fewer objects, or fewer points.');
  const random = new Random(deriveSeed(seed, 'objects'));
  const side = Math.ceil(Math.sqrt(places));
  const everyPlace = new Uint32Array(places).map((_, place) => place);
  return Array.from({ length: objects }, (_, at) => ({
    name: `Object ${at + 1}`,
    points: Array.from(random.shuffle(everyPlace, points).subarray(0, points), (place) => ({
      x: place % side,
      y: Math.floor(place / side),
      feature: featureName(random.below(features)),
    })),
  }));
}

/** A to Z, then A1 to Z1, and so on. */
const featureName = (at: number) => String.fromCharCode(65 + (at % 26)) + (Math.floor(at / 26) || '');

function leastDistance(objects: TouchedObject[]): number {
  let least = Infinity;
  for (const { points } of objects) {
    points.forEach((a, at) => {
      for (const b of points.slice(0, at)) least = Math.min(least, (a.x - b.x) ** 2 + (a.y - b.y) ** 2);
    });
  }
  return least > 0 && least < Infinity ? toDigits(Math.sqrt(least), 6) : 1;
}

/** Grid cells encode only the distances between points, so a shifted copy is the same object to them. */
function twinWarnings(objects: TouchedObject[], shifts: boolean): string[] {
  const twins = groupBy(objects, ({ points }) => {
    const sorted = points.toSorted((a, b) => a.x - b.x || a.y - b.y);
    const origin = shifts ? sorted[0] : { x: 0, y: 0 };
    return sorted.map(({ x, y, feature }) => [toDigits(x - origin.x, 9), toDigits(y - origin.y, 9), feature]);
  }).filter((group) => group.length > 1);
  const groups = twins.map((group) =>
    listSome(
      group.map(({ name }) => quote(name)),
      3,
      ' = ',
    ),
  );
  return twins.length > 0 ? [`No touch can tell these objects apart: ${listSome(groups, 3, '; ')}.`] : [];
}

function estimateBytes(config: ObjectsConfig, objects: TouchedObject[]): number {
  const { columns, inputLayer, outputLayer, grid, gridInputLayer } = config;
  const points = sumOf(objects.map((object) => object.points.length));
  const synapses =
    config.locations === 'grid'
      ? points * (gridInputLayer.featureBits * gridInputLayer.sampleSize + grid.modules * 20)
      : points * inputLayer.featureBits * 2 * inputLayer.sampleSize +
        outputLayer.sdrSize *
          (points * outputLayer.sampleSizeProximal + objects.length * columns * outputLayer.sampleSizeDistal);
  return columns * synapses * BYTES_PER_SYNAPSE;
}

export async function planObjects(given: ObjectsConfig): Promise<Plan<ObjectsConfig, TouchedObject[]>> {
  const config = structuredClone(given);
  const reasons: Plan['reasons'] = {};
  const usesGrid = config.locations === 'grid';
  const table = config.data === undefined ? undefined : await readObjects(config.data, config.read);
  if (table) config.read = table.reading;
  else if (config.places === undefined) {
    config.places = Math.round(config.points * (usesGrid ? GRID_PLACES_PER_POINT : 1));
    reasons.places = usesGrid
      ? 'With spare places, objects differ in shape too.'
      : 'All objects share their places.';
  }
  const objects = table?.objects ?? generate(config, config.places ?? config.points);

  const estimatedBytes = estimateBytes(config, objects);
  if (estimatedBytes > MAX_BYTES) {
    const excess = `${formatBytes(estimatedBytes)}, and the most is ${formatBytes(MAX_BYTES)}`;
    refuse(
      table ? 'data' : 'objects',
      `The network may need ${excess}. Use fewer objects, points or columns.`,
    );
  }
  if (config.test.touches === undefined) {
    const largest = Math.max(...objects.map(({ points }) => points.length));
    config.test.touches = Math.min(MAX_TOUCHES, largest * (usesGrid ? GRID_TOURS : 1));
    reasons['test.touches'] =
      `${usesGrid ? 'Four tours' : 'One tour'} of the largest object, up to ${MAX_TOUCHES}.`;
  }
  if (usesGrid && config.grid.scale === undefined) {
    config.grid.scale = 2 * leastDistance(objects);
    reasons['grid.scale'] = 'Twice the least distance between two points of an object.';
  }
  const warnings = [...(table?.warnings ?? []), ...twinWarnings(objects, usesGrid)];
  const preview = [objectPreview(objects)];
  return { config, data: table?.source, reasons, warnings, estimatedBytes, preview, details: objects };
}
