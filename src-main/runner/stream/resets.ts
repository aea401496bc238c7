import { z } from 'zod';
import { withLocation } from '../../common/errors';
import { quote } from '../../common/format';
import type { TableProfile } from '../../data/table/table-profile';
import { findColumn } from '../../data/table/table-rows';
import type { ResetSettings } from '../../models/sequence-starts';
import { setting } from '../settings/setting';
import { isSavedConfig, type SavedKeys } from './saved-config';

const column = z.union([z.string().min(1), z.literal(false)]).optional();

export const resetSettings = {
  resetColumn: setting(
    column,
    'Reset column',
    "A column that is 1 on the first row of each sequence, which is then not learned as following the row before. By default the one with NuPIC's flag R; false for none.",
    { widget: 'column' },
  ),
  sequenceColumn: setting(
    column,
    'Sequence column',
    "A column whose value changes where a new sequence begins. By default the one with NuPIC's flag S; false for none.",
    { widget: 'column' },
  ),
};

export const NO_RESETS = { resetColumn: false, sequenceColumn: false };

/** The columns that begin sequences, as the data spells them, and the reasons for those that were not given. */
export function chooseResets(given: ResetSettings & SavedKeys, profile: TableProfile) {
  const settings: ResetSettings = {};
  const reasons: Record<string, string> = {};
  for (const [key, flag] of [
    ['resetColumn', 'R'],
    ['sequenceColumn', 'S'],
  ] as const) {
    const name = given[key];
    const flagged = isSavedConfig(given) ? undefined : profile.columns.find((each) => each.flag === flag);
    if (name !== undefined) settings[key] = name && withLocation(key, () => findColumn(profile, name).name);
    else if (flagged) {
      settings[key] = flagged.name;
      reasons[key] = `${quote(flagged.name)} has NuPIC's flag ${flag}, so it says where sequences begin.`;
    }
  }
  return { settings, reasons };
}
