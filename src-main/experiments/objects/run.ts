import { z } from 'zod';
import { meanOf } from '../../common/statistics';
import type { TouchedObject } from '../../models/object-learner/recogniser';
import type { RunContext } from '../../runner/kind';
import { RESULTS_FILE, type RunFolder } from '../../runs/run-folder';
import type { Metrics } from '../../runs/run-record';
import { bagOfFeatures, idealObserver, touchesNeeded } from './observers';
import type { ObjectsConfig } from './schema';
import {
  createRecogniser,
  followPath,
  isRight,
  mostTouches,
  pointsAlong,
  recognisedAt,
  testPath,
} from './trial';

export const MODEL_FILE = 'model.state';
const OBJECTS_FILE = 'objects.state';
const COLUMNS = ['object', 'touches', 'correct', 'answer', 'ideal_touches', 'bag_touches'];
/** The metrics give the share of the objects that is recognised by each of these touches. */
export const EARLY_TOUCHES = [1, 2, 3, 4];

const point = z.object({ x: z.number(), y: z.number(), feature: z.string() });
const storedObjects = z.array(z.object({ name: z.string(), points: z.array(point).min(1) })).min(1);

/** The run keeps its own copy, so that it resumes and opens without the user's table. */
export const readStoredObjects = (folder: RunFolder) => folder.readValidState(OBJECTS_FILE, storedObjects);

type Outcome = Record<'touches' | 'ideal' | 'bag', number | null> & { correct: number };

/** An object that is never recognised counts as one touch more than the test allows. */
function metricsOf(outcomes: Outcome[], limit: number): Metrics {
  const mean = (valueOf: (outcome: Outcome) => number | boolean) =>
    meanOf(outcomes.map((outcome) => Number(valueOf(outcome))));
  const early = EARLY_TOUCHES.map((most) => [
    `recognisedBy${most}`,
    mean(({ touches }) => (touches ?? Infinity) <= most),
  ]);
  return {
    touches: mean(({ touches }) => touches ?? limit + 1),
    accuracy: mean(({ correct }) => correct),
    idealTouches: mean(({ ideal }) => ideal ?? limit + 1),
    idealAccuracy: mean(({ ideal }) => ideal !== null),
    bagTouches: mean(({ bag }) => bag ?? limit + 1),
    bagAccuracy: mean(({ bag }) => bag !== null),
    ...Object.fromEntries(early),
    objects: outcomes.length,
  };
}

export async function runObjects(config: ObjectsConfig, context: RunContext<TouchedObject[]>): Promise<void> {
  const objects = readStoredObjects(context.folder) ?? (await context.details());
  context.folder.writeState(OBJECTS_FILE, objects);
  const results = context.table(RESULTS_FILE, COLUMNS);
  const network = createRecogniser(config);
  objects.forEach((object, at) => {
    context.throwIfStopped();
    network.learn(object);
    context.progress({ done: at + 1, total: objects.length, unit: 'objects learned' });
  });
  context.folder.writeState(MODEL_FILE, network.save());

  const observers = [idealObserver(objects, config), bagOfFeatures(objects)];
  const outcomes: Outcome[] = [];
  const metrics = () => metricsOf(outcomes, mostTouches(config));
  objects.forEach((object, at) => {
    const path = testPath(config, object, at);
    const readings = followPath(network, object, path, () => context.throwIfStopped());
    const last = readings[readings.length - 1];
    const touches = recognisedAt(readings, at, path);
    const correct = Number(isRight(last, at, path[readings.length - 1]));
    const [ideal, bag] = observers.map((observer) => touchesNeeded(observer, pointsAlong(path, object)));
    outcomes.push({ touches, correct, ideal, bag });
    const answer = last.answer === undefined ? null : objects[last.answer].name;
    results.write([object.name, touches, correct, answer, ideal, bag]);
    context.progress({ done: at + 1, total: objects.length, unit: 'objects tested' }, metrics);
  });
  context.record({ metrics: metrics() });
}
