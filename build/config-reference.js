// Writes docs/config.md from the kinds' schemas. With --check, it fails if that page is out of date instead.
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { runnerImport } from 'vite';
import { assemblyScript } from './assemblyscript-plugin.js';

const page = new URL('../docs/config.md', import.meta.url);
const COMMON_KEYS = ['kind', 'name', 'seed'];
const INTRODUCTION = `# Config reference

<!-- Made by \`npm run docs\`. Edit the schemas, not this page. -->

A config is YAML or JSON. Paths are relative to the config file. A key without a default is optional, or is chosen
from the data; a run's \`config.yaml\` shows what was chosen. On the command line, \`--set pooler.boostStrength=2\` or
\`--set encoders.0.w=31\` sets any key.`;

async function load(file) {
  const source = fileURLToPath(new URL(`../src-main/${file}`, import.meta.url));
  return (await runnerImport(source, { plugins: [assemblyScript()] })).module;
}

const branches = (schema) => (schema.anyOf ?? schema.oneOf)?.flatMap(branches) ?? [schema];
const code = (value) => `\`${typeof value === 'string' ? value : JSON.stringify(value)}\``;
const unique = (items) => [...new Set(items)];

function bounds({ minimum, maximum, exclusiveMinimum, exclusiveMaximum }) {
  const real = (limit) => limit !== undefined && Math.abs(limit) < Number.MAX_SAFE_INTEGER;
  if (real(minimum) && real(maximum)) return ` ${minimum} to ${maximum}`;
  const limits = { '≥': minimum, '>': exclusiveMinimum, '≤': maximum, '<': exclusiveMaximum };
  const given = Object.entries(limits).filter(([, limit]) => real(limit));
  return given.map(([sign, limit]) => ` ${sign} ${limit}`).join(',');
}

function valuesOf(schema) {
  const words = branches(schema).map((branch) => {
    if (branch.const !== undefined || branch.enum)
      return (branch.enum ?? [branch.const]).map(code).join(', ');
    if (branch.type === 'array') return branch.items ? `list of: ${valuesOf(branch.items)}` : 'list';
    if (Array.isArray(branch.type)) return branch.type.map((type) => valuesOf({ type })).join(' or ');
    const names = { string: 'text', boolean: 'true or false', integer: 'whole number', object: 'group' };
    return (names[branch.type] ?? branch.type ?? 'any') + bounds(branch);
  });
  return unique(words).join('; or ');
}

/** One row for the key, then those of the keys inside it. `when` is the group's `type` that a key needs. */
function rowsOf(key, schema, required, when) {
  const shown =
    schema.default === undefined || JSON.stringify(schema.default) === '{}' ? '' : code(schema.default);
  const row = { key, values: valuesOf(schema), default: shown || (required ? 'required' : ''), when };
  const inner = branches(schema).flatMap((branch) => {
    const forms = branches(branch.items ?? branch).filter((form) => form.properties);
    return forms.flatMap((form) => {
      const type = forms.length > 1 || branches(schema).length > 1 ? form.properties.type?.const : undefined;
      return Object.entries(form.properties).flatMap(([name, child]) => {
        const isTag = name === 'type' && type !== undefined;
        const path = `${key}${branch.items ? '.N' : ''}.${name}`;
        return rowsOf(path, child, !isTag && form.required?.includes(name), isTag ? when : (type ?? when));
      });
    });
  });
  return [{ ...row, meaning: schema.description ?? '' }, ...inner];
}

/** Where the defaults differ, each stands once, with the kinds or types that have it. */
function defaultsOf(rows) {
  const values = unique(rows.map((row) => row.default));
  if (values.length === 1) return values[0];
  const decides = (part) =>
    rows.every((a) => rows.every((b) => a[part] !== b[part] || a.default === b.default));
  const parts = decides('when') ? ['when'] : decides('kind') ? ['kind'] : ['kind', 'when'];
  const place = (row) =>
    parts
      .map((part) => row[part])
      .filter(Boolean)
      .join(' ');
  const places = (value) => unique(rows.filter((row) => row.default === value).map(place)).join(', ');
  return values.map((value) => `${places(value)}: ${value || 'none'}`).join('; ');
}

/** Rows that differ only in their kind, their `type` or their default become one. */
function table(rows) {
  const merged = new Map();
  for (const row of rows) {
    const id = JSON.stringify([row.key, row.values, row.meaning]);
    merged.set(id, [...(merged.get(id) ?? []), row]);
  }
  const lines = [...merged.values()].map((same) => {
    const [{ key, values, meaning }] = same;
    const types = unique(same.map((row) => row.when).filter(Boolean));
    const cells = [
      code(key),
      values,
      defaultsOf(same),
      types.length > 0 ? `(${types.join(', ')}) ${meaning}` : meaning,
    ];
    return `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
  });
  return ['| Key | Values | Default | Meaning |', '| --- | --- | --- | --- |', ...lines].join('\n');
}

const groupLink = (key) => `[${code(key)}](#group-${key.toLowerCase()})`;

/** A shared group that recurs inside another, as `encoders` does in `streams`, becomes one row that links to it. */
function withoutRepeats({ key, rows }, groups) {
  const shapeBelow = (prefix, among) =>
    among
      .filter((row) => row.key.startsWith(`${prefix}.`))
      .map((row) => `${row.key.slice(prefix.length)} ${row.values} ${row.default}`)
      .join();
  const repeated = new Map();
  for (const row of rows.filter((inner) => inner.key !== key)) {
    const same = groups.find((group) => shapeBelow(group.key, group.rows) === shapeBelow(row.key, rows));
    if (same) repeated.set(row.key, same.key);
  }
  return rows
    .filter((row) => ![...repeated.keys()].some((prefix) => row.key.startsWith(`${prefix}.`)))
    .map((row) =>
      repeated.has(row.key) ? { ...row, values: `as ${groupLink(repeated.get(row.key))}` } : row,
    );
}

function reference(kinds, jsonSchemaOf) {
  const entries = kinds.flatMap((kind) => {
    const { properties, required = [] } = jsonSchemaOf(kind);
    return Object.entries(properties).map(([key, schema]) => {
      const rows = rowsOf(key, schema, required.includes(key)).map((row) => ({ ...row, kind: kind.name }));
      return { kind, key, rows };
    });
  });
  const groupsCalled = (key) => entries.filter((entry) => entry.key === key && entry.rows.length > 1);
  const isShared = (entry) => entry.rows.length > 1 && groupsCalled(entry.key).length > 1;
  const shared = entries.filter(isShared).map((entry) => ({ ...entry }));
  for (const entry of entries) entry.rows = withoutRepeats(entry, shared);

  const common = entries.filter(({ key }) => COMMON_KEYS.includes(key)).flatMap((entry) => entry.rows);
  const kindNames = kinds.map(({ name }) => code(name)).join(', ');
  const sections = [INTRODUCTION, '## Every kind'];
  sections.push(table(common.map((row) => (row.key === 'kind' ? { ...row, values: kindNames } : row))));
  for (const kind of kinds) {
    const own = entries.filter((entry) => entry.kind === kind && !COMMON_KEYS.includes(entry.key));
    const links = own.filter(isShared).map(({ key }) => groupLink(key));
    const presets = Object.entries(kind.presets ?? {}).map(
      ([id, preset]) => `- Preset ${code(id)}: ${preset.description}`,
    );
    sections.push(
      `## Kind ${code(kind.name)}`,
      table(own.filter((entry) => !isShared(entry)).flatMap((entry) => entry.rows)),
    );
    sections.push(links.length > 0 && `It also takes ${links.join(', ')}.`, presets.join('\n'));
  }
  for (const key of unique(entries.filter(isShared).map((entry) => entry.key))) {
    sections.push(`## Group ${code(key)}`, table(groupsCalled(key).flatMap((entry) => entry.rows)));
  }
  return `${sections.filter(Boolean).join('\n\n')}\n`;
}

const [{ allKinds }, { jsonSchemaOf }] = await Promise.all([
  load('experiments/index.ts'),
  load('runner/config/json-schema.ts'),
]);
const text = reference(allKinds(), jsonSchemaOf);
if (!process.argv.includes('--check')) {
  writeFileSync(page, text);
} else if (readFileSync(page, 'utf8') !== text) {
  console.error('docs/config.md is out of date. Run "npm run docs".');
  process.exitCode = 1;
}
