import { z } from 'zod';
import { assertInput } from '../../common/errors';
import { kindNamed } from '../../runner/registry';
import { ConfigError, type ConfigProblem } from '../../runner/config/problems';
import { capacityShape, capacityView } from '../../tools/workbench/capacity-view';
import { encoderChoices } from '../../tools/workbench/encoder-choices';
import { encoderView, playgroundShape } from '../../tools/workbench/encoder-view';
import {
  MAX_SDRS,
  benchShape,
  exampleBench,
  randomSdrText,
  rewrittenSdrText,
} from '../../tools/workbench/sdr-bench';
import { sdrView } from '../../tools/workbench/sdr-view';
import type { Lab } from '../lab';
import { request, viewRequestSchema } from '../request';

/** Half-typed input is usual here, so a problem is an answer, and names the field that shows it. */
export interface Answer<Result> {
  result?: Result;
  problems: ConfigProblem[];
}

function answer<Result>(work: () => Result): Answer<Result> {
  try {
    return { result: work(), problems: [] };
  } catch (error) {
    if (error instanceof ConfigError) return { problems: error.problems };
    throw error;
  }
}

export const workbenchRequests = (lab: Lab) => ({
  'workbench.start': request({}, () => ({
    bench: exampleBench(),
    maxSdrs: MAX_SDRS,
    encoders: encoderChoices(),
  })),

  'workbench.samples': request({ size: z.string() }, ({ size }) => answer(() => exampleBench(size).sdrs)),

  'workbench.sdrs': request({ ...benchShape, controls: viewRequestSchema.shape.controls }, (input) =>
    answer(() => sdrView(input, input.controls)),
  ),

  'workbench.random': request({ size: z.string(), activeBits: z.string(), seed: z.int() }, (input) =>
    answer(() => randomSdrText(input)),
  ),

  'workbench.rewrite': request(
    { size: z.string(), text: z.string(), as: z.enum(['indices', 'digits']) },
    rewrittenSdrText,
  ),

  'workbench.runSdrs': request({ id: z.string(), row: z.number() }, ({ id, row }) => {
    const run = lab.catalogue.open(id);
    const { name, sdrs } = kindNamed(run.record.kind);
    assertInput(sdrs !== undefined, `A run of the kind "${name}" lists no SDRs.`);
    return sdrs.at(run, row);
  }),

  'workbench.capacity': request(capacityShape, (input) => answer(() => capacityView(input))),

  'workbench.encoder': request(playgroundShape, (input) => answer(() => encoderView(input))),
});
