// Every type that the window shares with the main process. No other file of the window imports one from there.

export type { TablePreview } from '../../src-main/data/table/table-profile';
export type { InputOf, OutputOf, Reply, RequestName } from '../../src-main/lab/api';
export type { LabEvent } from '../../src-main/lab/events';
export type { ConfigCheck } from '../../src-main/lab/requests/configs';
export type { RunSummary } from '../../src-main/lab/requests/runs';
export type { Answer } from '../../src-main/lab/requests/workbench';
export type { Draft } from '../../src-main/lab/settings';
export type { SettingSchema } from '../../src-main/runner/config/json-schema';
export type { ConfigProblem } from '../../src-main/runner/config/problems';
export type { RunSdrs } from '../../src-main/runner/kind';
export type { Outline } from '../../src-main/runner/replay';
export type { LiveStatus, Progress } from '../../src-main/runs/run-record';
export type { ServerMessage } from '../../src-main/server/socket';
export type { Playground } from '../../src-main/tools/workbench/encoder-view';
export type { Bench } from '../../src-main/tools/workbench/sdr-bench';
export type { CellDetail, Frame, Occasion, Outcome, PoolDetail } from '../../src-main/views/frame';
export type {
  ChartPanel,
  ColourScale,
  Control,
  ControlValues,
  Figure,
  Grid,
  GridPanel,
  Panel,
  RunView,
  Section,
  Sparkline,
  TableCell,
  TablePanel,
  TableRow,
  ViewRequest,
} from '../../src-main/views/panels';
