import path from 'node:path';
import { hashFile } from '../../data/file-bytes';
import { formatCount } from '../../data/format';
import type { ReadOptions } from '../../data/read-options';
import { profileTable, type TableProfile } from '../../data/table-profile';
import { InputError } from '../../htm/errors';
import type { RunContext } from '../kind';
import { InputStore } from './input-store';
import type { StreamExperiment } from './stream-model';

export interface StreamConfig {
  data: string;
  read: ReadOptions;
  aggregate?: { every?: number };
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
    const profile = await profileFurtherRows(file, config.read);
    const rows = () => experiment.rows(config, file, profile);
    const skipped = await input.countCovered(rows(), config.aggregate?.every !== undefined);
    await input.append(rows(), reportAgainst(profile), { name, hash: await hashFile(file), skipped });
    if (skipped > 0)
      context.warn(`${name} begins with ${formatCount(skipped, 'row')} that the run has covered already.`);
  }

  let input = openSoundCopy(context);
  if (!input) {
    const profile = await context.details();
    input = InputStore.empty(context.folder, experiment.fields(config));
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

/** A damaged copy can be made again from the data file, unless it also held further rows. */
function openSoundCopy(context: RunContext): InputStore | undefined {
  try {
    return InputStore.open(context.folder);
  } catch (error) {
    if (!(error instanceof InputError) || context.folder.readRecord().continuedOn) throw error;
    context.warn(`${error.message} It is made again from the data file.`);
    return undefined;
  }
}

/** Further rows may be saved in another way, but their dates and gaps mean what the run's did. */
function profileFurtherRows(file: string, read: ReadOptions): Promise<TableProfile> {
  const { dateOrder, missingValues, timeColumn, timeOfDayColumn } = read;
  // These two cannot be detected, so they were chosen.
  const dateFormat = read.dateFormat === 'none' ? read.dateFormat : undefined;
  const encoding = /^(utf|windows-1252)/.test(read.encoding ?? '') ? undefined : read.encoding;
  const meaning = { dateOrder, missingValues, timeColumn, timeOfDayColumn, dateFormat, encoding };
  return profileTable(file, meaning).catch(() => profileTable(file, read));
}
