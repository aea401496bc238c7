// Makes a finished stream as long as asked, by tiling its rows through the run's own writers.
import '../../src-main/experiments';
import { formatTime, MINUTE } from '../../src-main/common/time';
import { parseCsvLine } from '../../src-main/data/text/csv-cell';
import { readRunConfig } from '../../src-main/runner/create-run';
import { RunFolder } from '../../src-main/runs/run-folder';
import { TableSummary } from '../../src-main/runs/summary/table-summary';
import { TableWriter } from '../../src-main/runs/table-writer';

const folder = new RunFolder(process.argv[2]);
const rows = Number(process.argv[3]);
const { kind, config } = readRunConfig(folder);

for (const plan of kind.summaries?.(config) ?? []) {
  const [header, ...lines] = folder.readText(plan.file).trimEnd().split('\n').map(parseCsvLine);
  const isResults = header[1] === 'timestamp';
  const tiles = lines.map((cells) => cells.slice(isResults ? 2 : 1));
  const every = Number(lines[1][0]) - Number(lines[0][0]);
  const writer = new TableWriter(folder.file(plan.file), header);
  for (let line = 0; line < rows / every; line++) {
    // The warm-up, which lies in the first half, comes only once.
    const half = tiles.length / 2;
    const cells = tiles[line < half ? line : half + (line % half)];
    const time = isResults ? `${formatTime(Date.UTC(2000, 0) + line * MINUTE)},` : '';
    writer.write(cells, `${(line + 1) * every - 1},${time}`);
  }
  writer.flush();
  const began = process.cpuUsage();
  new TableSummary(folder, plan).save(true);
  if (isResults) console.log(process.cpuUsage(began).user / rows);
}
folder.updateRecord({
  resultBytes: folder.resultBytes(),
  progress: { done: rows, total: rows, unit: 'rows' },
});
