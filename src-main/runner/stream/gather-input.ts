import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { hashFile } from '../../data/file-bytes';
import { withoutLayout, type ReadOptions } from '../../data/table/read-options';
import { type ColumnProfile, profileTable, type TableProfile } from '../../data/table/table-profile';
import { quoteAll } from '../../common/format';
import { assertInput, InputError } from '../../common/errors';
import type { BaseConfig, RunContext } from '../kind';
import { FurtherRows } from './further-rows';
import { InputStore } from './input-store';
import type { StreamExperiment } from './stream-model';

export interface StreamConfig extends BaseConfig {
  data: string;
  read: ReadOptions;
  aggregate?: { every?: number };
  splitBy?: string;
  ids?: (string | number)[];
  field?: string | string[];
  warmUp?: number;
  streams?: { id?: string | number }[];
}

/** The run's copy of its rows: made from the data file if need be, and with any further rows added. */
export async function gatherInput<Config extends StreamConfig>(
  experiment: StreamExperiment<Config>,
  config: Config,
  context: RunContext<TableProfile>,
): Promise<InputStore> {
  const reportAgainst = (profile: TableProfile) => (done: number) => {
    context.throwIfStopped();
    context.progress({ done, total: profile.rows, unit: 'rows read' });
  };

  async function addFurtherRows(input: InputStore, file: string, name: string): Promise<void> {
    const profile = await profileFurtherRows(file, config);
    const further = new FurtherRows(input, () => experiment.rows(config, file, profile), {
      arePeriods: config.aggregate?.every !== undefined,
      idAt: config.splitBy === undefined ? undefined : input.fields.indexOf(config.splitBy),
    });
    const onRows = (added: number) => reportAgainst(profile)(further.covered + added);
    await input.append(further.newRows(), onRows, { name, hash: await hashFile(file) });
    for (const warning of further.warnings(name)) context.warn(warning);
    const known = context.folder.readRecord().warnings;
    for (const warning of profile.warnings.concat(profile.decisions['read.units'] ?? []))
      if (!known.includes(warning)) context.warn(`${name}: ${warning}`);
  }

  const fields = experiment.fields(config);
  let input = openSoundCopy(context);
  if (input) {
    assertSameFields(input, fields);
  } else {
    const profile = await context.details();
    input = InputStore.empty(context.folder, fields);
    await input.append(experiment.rows(config, config.data, profile), reportAgainst(profile));
  }
  if (context.furtherData) {
    const name = path.basename(context.furtherData);
    await addFurtherRows(input, context.furtherData, name).catch((error: unknown) => {
      throw error instanceof InputError
        ? new InputError(`The run cannot go on with ${name}. ${error.message}`)
        : error;
    });
  }
  if (input.continuedOn.length > 0) context.record({ continuedOn: input.continuedOn });
  return input;
}

export function assertSameFields(input: InputStore, fields: string[]): void {
  assertInput(
    isDeepStrictEqual(input.fields, fields),
    `The run has learned ${quoteAll(input.fields)}, but its config.yaml now reads ${quoteAll(fields)}. Undo that edit, or run the config anew.`,
  );
}

/** A damaged copy can be made again from the data file, unless it also held further rows. */
function openSoundCopy(context: RunContext): InputStore | undefined {
  try {
    return InputStore.open(context.folder);
  } catch (error) {
    const { continuedOn, live } = context.folder.readRecord();
    if (!(error instanceof InputError) || continuedOn || live) throw error;
    context.warn(`${error.message} It is made again from the data file.`);
    return undefined;
  }
}

/** Further rows may be saved in another way, but they are shaped and split as the run's first were. */
async function profileFurtherRows(file: string, { read, splitBy }: StreamConfig): Promise<TableProfile> {
  const asBefore = { unroll: false, timeParts: false, split: false } as const;
  const attempt = (keys: ReadOptions) => profileTable(file, { ...asBefore, ...keys }, { splitBy });
  const profile = await attempt(withoutLayout(read))
    .catch(() => attempt({ ...withoutLayout(read), table: undefined }))
    .catch(() => attempt(read));
  const { delimiter, decimal, table } = profile.reading;
  if (read.decimal !== 'comma' || decimal === 'comma' || delimiter !== read.delimiter) return profile;
  // A few rows such as 1,234 do not show their decimal mark, and the run's first rows did.
  const withComma = await attempt({ ...withoutLayout(read), table, decimal: 'comma' });
  const readsAsWell = ({ type, firstUnreadable }: ColumnProfile, at: number) =>
    type === profile.columns[at].type && (!firstUnreadable || profile.columns[at].firstUnreadable);
  return withComma.columns.every(readsAsWell) ? withComma : profile;
}
