import '../experiments';
import { describeFailure, type Failure } from '../runner/failure';
import { Recent } from '../common/recent';
import type { Place, Replay } from '../runner/replay';
import { kindNamed } from '../runner/registry';
import { openRun } from '../runner/saved-run';
import { assertInput } from '../common/errors';
import { RunFolder } from '../runs/run-folder';

const MOST_OPEN_RUNS = 2;
/** A long replay answers this often, so that a newer request can replace it, and silence means a hang. */
const STRETCH_MS = 250;
/** Preparing nearby rows pauses this often, to let a request in. */
const PREPARATION_MS = 8;

/** `stamp` changes when another run takes the folder's place. */
export type Question = { folder: string; stamp: string } & ({ place: Place } | { outlineOf?: string });
export type Answer = { value: unknown } | { failure: Failure };

const replays = new Recent<string, Replay>(MOST_OPEN_RUNS);
let preparation: NodeJS.Immediate | undefined;

async function open(folder: string): Promise<Replay> {
  const run = openRun(new RunFolder(folder));
  const kind = kindNamed(run.record.kind);
  assertInput(kind.replay !== undefined, `A run of the kind "${kind.name}" has no model to inspect.`);
  return kind.replay(run);
}

function prepare(replay: Replay, place: Place): void {
  clearImmediate(preparation);
  preparation = setImmediate(() => {
    try {
      if (replay.prepareAround?.(place, performance.now() + PREPARATION_MS) === false) prepare(replay, place);
    } catch {
      // The same failure is reported if that row is ever asked for.
    }
  });
}

/** The entry of the inspector's thread. It keeps the latest runs open between questions. */
export default async function answer(question: Question): Promise<Answer> {
  try {
    const key = `${question.stamp} ${question.folder}`;
    const replay = replays.get(key) ?? replays.set(key, await open(question.folder));
    if (!('place' in question)) return { value: await replay.outline(question.outlineOf) };
    clearImmediate(preparation);
    const value = await replay.frame(question.place, performance.now() + STRETCH_MS);
    if (!('reached' in value)) prepare(replay, question.place);
    return { value };
  } catch (error) {
    return { failure: describeFailure(error) };
  }
}
