import { writeFileSync } from 'node:fs';
import path from 'node:path';
import ts from 'typescript';

/** Each expected error shows that a type is neither `any` nor wider than it should be. */
const USAGE = `
import { ScalarEncoder, SpatialPooler, TemporalMemory, type SDR, type SpatialPoolerOptions } from 'htm-lab';

declare const encoder: ScalarEncoder;
const options: SpatialPoolerOptions = { inputDimensions: [encoder.size] };
const columns: SDR = new SpatialPooler(options).compute(encoder.encode(1));
const memory = TemporalMemory.restore(new TemporalMemory().save());
export const cells: number[] = memory.compute(columns).toArray();
// @ts-expect-error: there is no such option.
new TemporalMemory({ cellsPerRow: 4 });
// @ts-expect-error: it takes an SDR.
memory.compute([1, 2]);
// @ts-expect-error: it is internal.
columns.clear;
`;

/** What TypeScript says of a file that uses the library in a project, the library's own declarations included. */
export function typeErrors(project, resolution) {
  const file = path.join(project, 'usage.mts');
  writeFileSync(file, USAGE);
  const module = resolution === 'bundler' ? 'esnext' : resolution;
  const settings = {
    module,
    moduleResolution: resolution,
    lib: ['es2022'],
    types: [],
    strict: true,
    skipDefaultLibCheck: true,
  };
  const { options } = ts.convertCompilerOptionsFromJson(settings, project);
  const host = ts.createCompilerHost(options);
  return ts.formatDiagnostics(ts.getPreEmitDiagnostics(ts.createProgram([file], options, host)), host);
}
