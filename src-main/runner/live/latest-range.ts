import { extentOf, type Range } from '../../runs/summary/series';
import type { ExperimentKind, SavedRun } from '../kind';

const LATEST_ROWS = 400;

/** The stretch of a stream's x axis that holds the newest rows of the series that was last heard of. */
export async function latestRange(kind: ExperimentKind, run: SavedRun): Promise<Range | undefined> {
  const [plan] = kind.summaries?.(run.config) ?? [];
  if (!plan) return undefined;
  const { spans } = await run.summary(plan);
  const span = spans.filter(({ length }) => length > 0).sort((a, b) => b.lastRow - a.lastRow)[0];
  if (!span || span.length <= LATEST_ROWS) return undefined;
  const [first, last] = extentOf(span);
  return [last - (LATEST_ROWS * (last - first)) / span.length, last];
}
