import { withLocation } from '../../common/errors';
import { listSome, quote } from '../../common/format';
import { indexOfName } from '../../common/nearest-name';
import { toDigits } from '../../common/statistics';
import type { TableBody } from '../table/table-body';
import { sampler } from '../time/time-column';
import { reshape } from './reshape';

// Dashboards export cells as they show them: "21.5 °C", or "950 ms" above "1.2 s".

const WITH_UNIT = /^([-+]?\d[\d.,]{0,30})\s?([^\d\s.,:-][^\s.,:]{0,9})$/;
const PREFIXED = /^(n|µ|μ|m|h|k|K|M|G|T|[KMGT]i|)(W|Wh|V|A|VA|Hz|Pa|bar|J|g|m|L|l|B|b|B\/s|b\/s|bps|s|)$/;
const PLAIN_UNIT =
  /^(?:°[CF]?|ppm|ppb|rpm|dBm?|lx|lux|mph|km\/h|m\/s|cm|in|m[³3]|[µμ]g\/m[³3]|(?:req|ops|io)\/s|%H|%RH)$/;
const FACTORS = new Map([
  ...Object.entries({ n: 1e-9, µ: 1e-6, μ: 1e-6, m: 1e-3, h: 100, k: 1e3, K: 1e3, M: 1e6, G: 1e9, T: 1e12 }),
  ...Object.entries({ Ki: 2 ** 10, Mi: 2 ** 20, Gi: 2 ** 30, Ti: 2 ** 40 }),
]);
const SECONDS = new Map(
  Object.entries({ min: 60, mins: 60, hour: 3600, hours: 3600, day: 86_400, days: 86_400 }),
);

/** What a unit measures, and its size. */
function sizeOf(unit: string): [base: string, factor: number] | undefined {
  const seconds = SECONDS.get(unit);
  if (seconds) return ['s', seconds];
  if (unit === 'm' || PLAIN_UNIT.test(unit)) return [unit, 1];
  // Suffixes of size, as in share volumes: 950K, 1.2M, 1.1B.
  const parts = PREFIXED.exec(unit);
  return parts ? [parts[2], FACTORS.get(parts[1]) ?? 1] : undefined;
}

function inUnit(cell: string, unit: string): string {
  const [, number, own] = WITH_UNIT.exec(cell) ?? [];
  if (own === undefined || own === unit) return number ?? cell;
  const [from, to] = [own === 'B' && /^[KM]?$/.test(unit) ? sizeOf('G') : sizeOf(own), sizeOf(unit)];
  // In 1,234 the mark could be either, so such a cell is left to be refused.
  if (!from || !to || from[0] !== to[0] || /,\d{3}$|[.,].*[.,]/.test(number)) return cell;
  const value = String(toDigits((Number(number.replace(',', '.')) * from[1]) / to[1], 12));
  return number.includes(',') ? value.replace('.', ',') : value;
}

/** The unit of most of the cells. A bare K or M is no unit, and gives plain numbers. */
function usualUnit(cells: string[]): string | undefined {
  const units = cells.map((cell) => WITH_UNIT.exec(cell)?.[2] ?? '').filter((unit) => unit && sizeOf(unit));
  // A few labels that come again and again, such as 5m and 1h, are names. But 0 W is a sensor at rest.
  const areNames =
    new Set(cells).size < Math.min(5, cells.length) && cells.some((cell) => parseFloat(cell) !== 0);
  if (units.length * 2 <= cells.length || areNames) return undefined;
  const count = (unit: string) => units.filter((other) => other === unit).length;
  const usual = units.reduce((best, unit) => (count(unit) > count(best) ? unit : best));
  return sizeOf(usual)?.[0] === '' ? '' : usual;
}

/** Turns cells that carry a unit into numbers, all of a column in one unit. */
export async function stripUnits(source: string, table: TableBody): Promise<TableBody> {
  const { names, reading, decisions } = table;
  const sample = sampler(table);
  const found = () =>
    names.flatMap((name, at): [string, string][] => {
      const unit = usualUnit(sample(at));
      return unit === undefined ? [] : [[name, unit]];
    });
  const units = reading.units ? Object.entries(reading.units) : found();
  if (units.length === 0) return table;
  if (!reading.units) {
    reading.units = Object.fromEntries(units);
    const list = listSome(
      units.map(([name, unit]) => `${quote(name)} ${unit ? `in ${unit}` : 'in full'}`),
      3,
    );
    decisions['read.units'] = `Cells with a unit are read as numbers: ${list}.`;
  }
  const columns = units.map(([name]) => withLocation('read.units', () => indexOfName(name, names, 'column')));
  return reshape(source, table, (row, give) => {
    const plain = [...row];
    columns.forEach((column, at) => (plain[column] = inUnit(row[column], units[at][1])));
    give(plain);
  });
}
