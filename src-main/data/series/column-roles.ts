import { DAY } from '../../common/time';
import type { Findings } from '../findings';
import type { ColumnProfile, ColumnRole, ColumnSurvey } from '../table/column-survey';
import { EPOCH_UNITS_PER_SECOND, EXCEL_EPOCH_DAYS } from '../time/calendar';
import { HOUR_NAME, YEAR_NAME } from '../time/time-column';
import type { TimeProfile } from '../time/time-survey';
import { codesOf } from './missing-codes';

// Guesses at what a table's columns are for. The patterns see a name in lower case, in words, without its unit.

const ROW_NUMBER =
  /^(?:#|idx|index|no|nr|row|record|step|t|time|timestamp|ds|cycle|elapsed|unnamed: 0|index level 0|nth \w+)$/;
const CALENDAR_PART = /^(?:quarter|month|mnth|week|day|weekday|dow|doy|day of \w+|season|minute|second)$/;
const ID = /(?:^| )(?:id|uuid|code|zip|zipcode|postcode|fips|serial|sku|ean|mpan|nmi)$|^id /;
const NUMBERED_THING =
  /^(?:meter|account|station|site|store|device|sensor|customer|serial|order|item) (?:no|nr|nbr|num|number)$/;
const COORDINATE =
  /(?:^| )(?:latitud\w*|longitud\w*|lon|lng|easting|northing)$|^(?:(?:gps|start|end) )?(?:lat|long)$|^(?:geo ?)?(?:breite|l(?:ä|ae)nge)(?:ngrad)?$|^coordinate$/;
const DOUBTFUL =
  /^(?:quality|status|flag|type|version|table|elevation|altitude|decimals|qn.*)$| (?:flag|status|qc|cd|key)$/;
/** Under such a name, large whole numbers name things rather than count them. */
const NAMED_THING =
  /^(?:order|invoice|ticket|transaction|receipt|customer|account|user|batch|job|seq|sequence|number)$| (?:no|nr|number)$|nummer$/;
const SERIES =
  /^(?:(?:unique|series|entity|item|(?:sensor|device|meter|station|host|metric|channel|site|store|ticker|symbol|variable|parameter|topic|instance))(?: (?:id|name|no|nbr|number|code))?|field|measurement|nmi|metric (?:name|instance))$/;
const VALUE = /^(?:obs )?value$|^y$/;
const FEWEST_ROWS = 10;
const FEW_VALUES = 20;

const wordsOf = (name: string) =>
  name
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .replace(/\s*[([].*[)\]]$/, '')
    .replace(/[\s_.-]+/g, ' ')
    .trim();

/** Names that their formats keep for the labels of a series: each value is another series, whatever its time. */
export const isSeriesLabel = (name: string) =>
  /^(?:metric|tags)\.|^(?:_field|unique_id|entity_id)$/.test(name);

/** Whether the name is one for a column that says which series a row belongs to. */
export const isSeriesName = (name: string) => isSeriesLabel(name) || SERIES.test(wordsOf(name));

/** Whether the name says that the column's numbers name things, such as stores or invoices. */
export const namesThings = (name: string) => isSeriesName(name) || NAMED_THING.test(wordsOf(name));

/** Whether the values run over the same stretch as the stamps, as years, epochs or Excel's days. */
function restatesTime([least, most]: [number, number], time?: TimeProfile): boolean {
  if (!time) return false;
  const year = 365.2425 * DAY;
  const scales = [
    { zero: 1970, unit: year, slack: 1.01 * year },
    { zero: EXCEL_EPOCH_DAYS, unit: DAY, slack: DAY },
    ...Object.values(EPOCH_UNITS_PER_SECOND).map((units) => ({
      zero: 0,
      unit: 1000 / units,
      slack: 32 * DAY,
    })),
  ];
  return (
    least > 1000 &&
    scales.some(({ zero, unit, slack }) =>
      [(least - zero) * unit - time.earliest, (most - zero) * unit - time.latest].every(
        (off) => Math.abs(off) <= slack,
      ),
    )
  );
}

/** What a column is, by its name and its values, if it is not plainly a measurement. */
export function roleOf(
  { name, type, distinct, missing, binary }: ColumnProfile,
  survey: ColumnSurvey,
  { reading, time, rows }: Findings & { time?: TimeProfile; rows: number },
): ColumnRole | undefined {
  if (type === 'time' || (reading.unroll && name === 'value' && type === 'number')) return undefined;
  const words = wordsOf(name);
  if (name === reading.timeOfDayColumn || Object.values(reading.timeParts || {}).includes(name))
    return 'time';
  if (ID.test(words) || NUMBERED_THING.test(words)) return 'id';
  const tally = survey.numbers[reading.decimal ?? 'point'];
  if (type === 'text') {
    if (distinct > FEW_VALUES && tally.count * 5 >= rows - missing) return 'mixed';
    return distinct === 1 ? 'constant' : undefined;
  }
  const { count, isWhole, changes, evenSteps, firstStep } = tally;
  const [least, most] = tally.rangeWithout(codesOf(reading, name));
  const isPadded = isWhole && survey.padded * 2 > count;
  if (COORDINATE.test(words) && (!isWhole || !/^l(?:ong|ä|ae)/.test(words))) return 'coordinate';
  const isHour = HOUR_NAME.test(words) && isWhole && most <= 25;
  if (CALENDAR_PART.test(words) || YEAR_NAME.test(words) || isHour) return 'time';
  if (distinct <= 1 && rows > 1) return isPadded || (isWhole && least >= 1e5) ? 'id' : 'constant';
  if (VALUE.test(words)) return undefined;
  if (restatesTime([least, most], time)) return 'time';

  const isEven = count >= FEWEST_ROWS && evenSteps >= (count - 1) * 0.9;
  const isUnnamed = name === 'column 1' && reading.header !== false;
  // A temperature T, the gas NO and a price index do not rise evenly.
  if (ROW_NUMBER.test(words) && (isEven || !/^(?:T|NO|[iI]ndex|[cC]ycle)\b/.test(name))) return 'row number';
  if (
    (isEven && firstStep === 1 && least <= 1) ||
    (isUnnamed && isWhole && (isEven || reading.rowNames || distinct === count))
  )
    return 'row number';
  if (binary) return undefined;
  const hasFewValues = isWhole && distinct <= FEW_VALUES && count >= FEW_VALUES * distinct;
  const isCode = hasFewValues && (changes < distinct || least >= 1e4 || (least === 1 && most <= 4));
  const isSparse = missing > rows * 0.95;
  const isNamed =
    DOUBTFUL.test(words) ||
    (isSeriesName(name) && hasFewValues) ||
    (NAMED_THING.test(words) && isWhole && least >= 1000);
  return isEven || isPadded || isCode || isSparse || isNamed ? 'doubtful' : undefined;
}
