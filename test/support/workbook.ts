import { deflateRawSync, crc32 } from 'node:zlib';

const words = (...values) => Buffer.from(new Uint16Array(values).buffer);
const longs = (...values) => Buffer.from(new Uint32Array(values).buffer);

/** A zip archive of these parts. `declaredSize` makes every part lie about its size. */
export function zipOf(parts, declaredSize = undefined) {
  const [bodies, directory] = [[], []];
  for (const [path, content] of Object.entries(parts)) {
    const [name, data] = [Buffer.from(path), Buffer.from(content)];
    const packed = deflateRawSync(data);
    const sizes = longs(crc32(data), packed.length, declaredSize ?? data.length);
    const common = Buffer.concat([words(20, 0, 8, 0, 0), sizes, words(name.length, 0)]);
    const offset = Buffer.concat(bodies).length;
    bodies.push(longs(0x04034b50), common, name, packed);
    directory.push(
      Buffer.concat([longs(0x02014b50), words(20), common, words(0, 0, 0), longs(0, offset), name]),
    );
  }
  const [body, index] = [Buffer.concat(bodies), Buffer.concat(directory)];
  const end = [
    longs(0x06054b50),
    words(0, 0, directory.length, directory.length),
    longs(index.length, body.length),
  ];
  return Buffer.concat([body, index, ...end, words(0)]);
}

/** The parts of a workbook, from rows of strings, numbers, Dates and nulls for each sheet name. */
export function workbookParts(sheets, { date1904 = false } = {}) {
  const strings = [];
  const cell = (value, place) => {
    if (value === null) return '';
    if (typeof value === 'string') return `<c r="${place}" t="s"><v>${strings.push(value) - 1}</v></c>`;
    if (typeof value === 'number') return `<c r="${place}"><v>${value}</v></c>`;
    return `<c r="${place}" s="1"><v>${value / 86_400_000 + (date1904 ? 24_107 : 25_569)}</v></c>`;
  };
  const row = (values, at) =>
    `<row r="${at + 1}">${values.map((value, x) => cell(value, `${'ABCDEFGH'[x]}${at + 1}`)).join('')}</row>`;
  const names = Object.keys(sheets);
  const links = [
    ...names.map((_, at) => ['worksheet', `sheet${at}`]),
    ['styles', 'styles'],
    ['sharedStrings', 'text'],
  ];
  const parts = {
    'xl/workbook.xml': `<workbook><workbookPr date1904="${date1904}"/><sheets>${names.map((name, at) => `<sheet name="${name}" r:id="sheet${at}"/>`).join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${links.map(([type, id]) => `<Relationship Id="${id}" Type="relationships/${type}" Target="${id}.xml"/>`).join('')}</Relationships>`,
    'xl/styles.xml': '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="22"/></cellXfs></styleSheet>',
  };
  names.forEach((name, at) => {
    parts[`xl/sheet${at}.xml`] =
      `<worksheet><sheetData>${sheets[name].map(row).join('')}</sheetData></worksheet>`;
  });
  const escape = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
  parts['xl/text.xml'] = `<sst>${strings.map((text) => `<si><t>${escape(text)}</t></si>`).join('')}</sst>`;
  return parts;
}
