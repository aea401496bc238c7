import { formatCount, formatNumber, listSome, quote, quoteAll } from '../../common/format';
import { fileError, lineError } from '../../data/file-bytes';
import { parseNumber } from '../../data/table/numbers';
import type { ReadOptions } from '../../data/table/read-options';
import { openTable } from '../../data/table/table-body';
import { previewTable } from '../../data/table/table-profile';
import type { Point, TouchedObject } from '../../models/object-learner/recogniser';
import { profileData } from '../../runner/stream/profile-data';
import { groupBy } from '../../views/samples';
import { MAX_OBJECTS, MAX_POINTS } from './schema';

const ROLES = ['object', 'x', 'y', 'feature'];
const WITHOUT_TIME = { dateFormat: 'none' } as const;

const namedColumns = (names: string[]) =>
  ROLES.map((role) => names.findIndex((name) => name.trim().toLowerCase() === role));

export async function holdsObjects(file: string): Promise<boolean> {
  const { columns } = await previewTable(file, WITHOUT_TIME);
  return !namedColumns(columns.map(({ name }) => name)).includes(-1);
}

/** In a table of just four columns, those with other names take the roles that are left, in order. */
function findColumns(file: string, names: string[], warnings: string[]): number[] {
  const named = namedColumns(names);
  if (!named.includes(-1)) return named;
  if (names.length !== ROLES.length) {
    throw fileError(file, `needs the columns ${quoteAll(ROLES)}, but has ${quoteAll(names)}.`);
  }
  const spare = [...names.keys()].filter((at) => !named.includes(at));
  const columns = named.map((at) => (at < 0 ? spare.splice(0, 1)[0] : at));
  warnings.push(
    `The columns ${quoteAll(columns.map((at) => names[at]))} were taken as object, x, y and feature.`,
  );
  return columns;
}

/** Names are taken as they are, but two that differ only in case or punctuation are probably a slip. */
function spellingWarnings(names: string[]): string[] {
  const lettersOf = (name: string) =>
    name
      .normalize('NFKC')
      .toLowerCase()
      .replace(/[\s_]|(?<=\p{L})\p{P}/gu, '');
  const alike = groupBy([...new Set(names)], lettersOf).filter((group) => group.length > 1);
  const list = listSome(alike.map(quoteAll), 3, '; ');
  return alike.length > 0 ? [`These names are nearly the same, but count as different: ${list}.`] : [];
}

export async function readObjects(file: string, read: ReadOptions) {
  const { profile, source } = await profileData(file, { ...WITHOUT_TIME, ...read });
  const { reading, warnings } = profile;
  const names = profile.columns.map(({ name }) => name);
  const columns = findColumns(file, names, warnings);
  const byName = new Map<string, Map<string, Point>>();
  let repeats = 0;

  function add(row: string[], line: number): void {
    const refuse = (fault: string) => lineError(file, line, fault);
    const cells = columns.map((at) => row[at].normalize().replace(/\s+/g, ' ').trim());
    if (cells.includes('')) throw refuse(`The column ${quote(names[columns[cells.indexOf('')]])} is empty.`);
    const [name, , , feature] = cells;
    const [x, y] = [1, 2].map((at) => {
      const value = parseNumber(cells[at], reading.decimal);
      if (Number.isFinite(value)) return value;
      throw refuse(`${quote(cells[at])} in column ${quote(names[columns[at]])} is not a number.`);
    });
    const points = byName.get(name) ?? new Map<string, Point>();
    const earlier = points.get(`${x} ${y}`)?.feature;
    if (earlier === feature) repeats++;
    else if (earlier !== undefined) {
      throw refuse(
        `${quote(name)} has both ${quote(earlier)} and ${quote(feature)} at (${x}, ${y}). Keep one.`,
      );
    }
    byName.set(name, points.set(`${x} ${y}`, { x, y, feature }));
    if (byName.size > MAX_OBJECTS) throw refuse(`There are more than ${formatNumber(MAX_OBJECTS)} objects.`);
    if (points.size > MAX_POINTS)
      throw refuse(`${quote(name)} has more than ${formatNumber(MAX_POINTS)} points.`);
  }

  for await (const { rows, lines } of (await openTable(file, reading)).batches) {
    rows.forEach((row, at) => add(row, lines[at]));
  }
  if (repeats > 0) warnings.push(`Left out ${formatCount(repeats, 'row')} that repeated an earlier one.`);
  const objects = [...byName].map(([name, points]): TouchedObject => ({
    name,
    points: [...points.values()],
  }));
  const features = objects.flatMap(({ points }) => points.map(({ feature }) => feature));
  warnings.push(...[[...byName.keys()], features].flatMap(spellingWarnings));
  return { objects, source, reading, warnings };
}
