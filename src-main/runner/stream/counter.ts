import { z } from 'zod';
import { quote } from '../../common/format';
import { setting } from '../settings/setting';

export const counterSetting = setting(
  z.boolean().optional(),
  'Counter',
  "Whether the values are a running total, such as a meter's reading, which is modelled by its increments. By default, if the warm-up only rises, by uneven amounts and bar resets.",
);

/** The plan's sentence for a counter that `isCounter` found. `warmUp` is such as "the first 108 rows". */
export const counterReason = (field: string, warmUp: string) =>
  `${quote(field)} only rises in ${warmUp}, so it is taken as a counter and modelled by its increments.`;
