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
    const severalKinds = unique(same.map((row) => row.kind)).length > 1;
    const place = (row) => [severalKinds && row.kind, types.length > 1 && row.when].filter(Boolean).join(' ');
    const differ = unique(same.map((row) => row.default)).length > 1;
    const defaults = differ
      ? same.map((row) => `${place(row)}: ${row.default || 'none'}`).join('; ')
      : same[0].default;
    const cells = [
      code(key),
      values,
      defaults,
      types.length > 0 ? `(${types.join(', ')}) ${meaning}` : meaning,
    ];
    return `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
  });
  return ['| Key | Values | Default | Meaning |', '| --- | --- | --- | --- |', ...lines].join('\n');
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

  const common = entries.filter(({ key }) => COMMON_KEYS.includes(key)).flatMap((entry) => entry.rows);
  const kindNames = kinds.map(({ name }) => code(name)).join(', ');
  const sections = [INTRODUCTION, '## Every kind'];
  sections.push(table(common.map((row) => (row.key === 'kind' ? { ...row, values: kindNames } : row))));
  for (const kind of kinds) {
    const own = entries.filter((entry) => entry.kind === kind && !COMMON_KEYS.includes(entry.key));
    const links = own.filter(isShared).map(({ key }) => `[${code(key)}](#group-${key.toLowerCase()})`);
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
