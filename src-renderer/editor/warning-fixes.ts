import { readYaml, withoutValue, withValue } from './yaml-edits';

/** An edit of the config that answers a warning. A key without a value goes back to its default. */
export interface Fix {
  label: string;
  keys: Record<string, unknown>;
}

const set = (key: string, value: string): Fix => ({
  label: `Set ${key} to ${value}`,
  keys: { [key]: readYaml(value) },
});
const reset = (label: string, ...keys: string[]): Fix => ({
  label,
  keys: Object.fromEntries(keys.map((key) => [key, undefined])),
});

/** A run stores its warnings as sentences, so the fix is read from the sentence, and old runs get theirs too. */
const RULES: [RegExp, (...parts: string[]) => Fix][] = [
  [
    /^If "(.+)" tells several streams apart, set splitBy/,
    (name) => ({ label: `Split by ${name}`, keys: { splitBy: name } }),
  ],
  [
    /set read\.missingCodes to (\{.*\})\.$/,
    (codes) => ({ ...set('read.missingCodes', codes), label: 'Read them as missing' }),
  ],
  [
    /If the month is first, set read\.dateOrder/,
    () => ({ ...set('read.dateOrder', 'month-first'), label: 'Read the month first' }),
  ],
  [/set read\.sort to true/i, () => ({ ...set('read.sort', 'true'), label: 'Sort by time' })],
  [/set (read\.\w+) to ([\w-]+)\.$/i, set],
  [/^(memory\.activationThreshold) \(\d+\) is above/, (key) => reset('Reset the threshold', key)],
  [/^No encoder reads/, () => reset('Choose them afresh', 'encoders', 'seasons', 'usualRange')],
  [/^scoreFrom is/, () => reset('Reset scoreFrom', 'scoreFrom')],
  [
    /ahead\. Beyond ([1-9][\d,]*) rows?,/,
    (rows) => ({ label: `Forecast ${rows} rows`, keys: { horizon: Number(rows.replaceAll(',', '')) } }),
  ],
  [/too few to check a forecast [\d,]+ rows? ahead\.$/, () => reset('Reset the rows ahead', 'steps')],
];

export function fixOf(warning: string): Fix | undefined {
  const [pattern, make] = RULES.find(([each]) => each.test(warning)) ?? [];
  return make?.(...(pattern?.exec(warning)?.slice(1) ?? []));
}

export const withFix = (text: string, { keys }: Fix) =>
  Object.entries(keys).reduce(
    (edited, [key, value]) =>
      value === undefined ? withoutValue(edited, key.split('.')) : withValue(edited, key.split('.'), value),
    text,
  );
