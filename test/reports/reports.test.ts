import { execFileSync } from 'node:child_process';
import { appendFileSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { bytesOf, exportRun } from '../../src-main/reports/export-run';
import { runInline, writeScratchFile } from '../support/inline-run';
import { available, findProgram } from '../support/prerequisites';

const MARKUP = '<img src=x onerror=alert(1)>';
const exported = async (run, format) => bytesOf((await exportRun(run, format, { controls: {} }))[0]);

function hostileRun() {
  const values = Array.from({ length: 120 }, (_, row) => [MARKUP, '=1+1', '-5'][row % 3]);
  const data = writeScratchFile(
    "it's.csv",
    `n,${MARKUP}\n${values.map((value, row) => `${row},${value}\n`).join('')}`,
  );
  return runInline({ kind: 'forecast', name: `</title>${MARKUP}`, data, field: MARKUP });
}

it("keeps users' text inert in the report, its name and the CSV", async () => {
  const run = await hostileRun();
  const [html] = await exportRun(run, 'html', { controls: {} });
  expect(html.name).toMatch(/^[\w-]+\.html$/);
  expect(html.content).not.toContain('<img src=x');
  expect(html.content).toContain('&#60;img src=x');
  expect(html.content).toContain('--data &#39;it&#39;\\&#39;&#39;s.csv&#39;');

  const csv = String(await exported(run, 'csv'));
  expect(csv).toContain(",'=1+1,");
  expect(csv).toContain(',-5,');
  expect(
    JSON.parse(await exported(run, 'json'))
      .results.slice(0, 3)
      .map((row) => row.actual),
  ).toEqual([MARKUP, '=1+1', -5]);
});

it("disarms a formula in a stranger's results", async () => {
  const run = await hostileRun();
  const columns = String(await exported(run, 'csv'))
    .split('\n')[0]
    .split(',').length;
  appendFileSync(run.folder.file('results.csv'), `=cmd()${','.repeat(columns - 1)}\n`);
  expect(String(await exported(run, 'csv'))).toContain("\n'=cmd(),");
});

const pdftotext = findProgram('pdftotext');

it.skipIf(!available('pdftotext (poppler)', pdftotext))(
  'writes a PDF whose charts are vectors, with real text',
  async () => {
    const run = await hostileRun();
    const pdf = await exported(run, 'pdf');
    const text = execFileSync(pdftotext, [writeScratchFile('report.pdf', pdf), '-'], { encoding: 'utf8' });
    for (const expected of [
      MARKUP,
      run.record.data.hash,
      'htm-lab run config.yaml',
      'kind: forecast',
      '\nRow\n',
    ]) {
      expect(text).toContain(expected);
    }
    expect(pdf.toString('latin1')).not.toContain('/Subtype /Image');
    const file = writeScratchFile('again.pdf', pdf);
    execFileSync(pdftotext.replace('pdftotext', 'pdfdetach'), ['-save', '1', '-o', `${file}.yaml`, file]);
    expect(readFileSync(`${file}.yaml`, 'utf8')).toBe(run.folder.readText('config.yaml'));
  },
);

it.skipIf(!pdftotext)("names a heatmap's rows and columns on its axes, as text", async () => {
  const data = writeScratchFile('m.csv', ',<b>&,mug,jar\n<b>&,1,0.5,0\nmug,0.5,1,0\njar,0,0,1\n');
  const run = await runInline({ kind: 'evidence', data, sdr_length: 32, sdr_on_bits: 6, num_epochs: 2 });
  const [picture] = /<svg[^>]*><image[^]*?<\/svg>/.exec(await exported(run, 'html'));
  expect(picture.match(/>&#60;b&#62;&#38;<\/text>/g)).toHaveLength(2);
  const pdf = await exported(run, 'pdf');
  const text = String(execFileSync(pdftotext, ['-raw', '-', '-'], { input: pdf }));
  expect(text.replace(/\s+/g, ' ')).toContain('<b>& mug jar <b>& mug jar');
  expect(pdf.toString('latin1')).toContain('/Subtype /Image');
});
