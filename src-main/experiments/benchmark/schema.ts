import { z } from 'zod';
import { methodSettings } from '../anomaly/schema';
import { baseSettings, setting } from '../../runner/settings/setting';

const { preset, threshold, detector, pooler, memory } = methodSettings;

export const benchmarkSchema = z.strictObject({
  ...baseSettings('benchmark'),
  data: setting(
    z.string().min(1),
    'Corpus',
    "A folder of tables with a label column, or one in NAB's layout: series under data/, and their anomalies in labels/combined_windows.json.",
    { common: true, widget: 'folder' },
  ),
  labelColumn: setting(
    z.string().min(1).optional(),
    'Label column',
    'In a folder of tables, the column that is 1 on known anomalies and 0 elsewhere. By default, one named like a label.',
  ),
  preset,
  threshold,
  wholeFileRange: setting(
    z.boolean().default(false),
    "Use each file's range",
    "Tells the detector each file's lowest and highest value beforehand, as Numenta's was told. This is look-ahead.",
    { common: true },
  ),
  detector,
  pooler,
  memory,
});

export type BenchmarkConfig = z.output<typeof benchmarkSchema>;
