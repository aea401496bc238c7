import { quote } from './format';
import { nearestName } from './nearest-name';

/** What a class takes, beside the options that have a default. */
export interface OptionNames {
  /** The class, for warnings. */
  owner: string;
  withoutDefault?: readonly string[];
  /** Our name for each spelling of another library that means the same. */
  aliases?: Readonly<Record<string, string>>;
  /** Options of other libraries that have no effect here, each with a sentence on what to do instead. */
  unsupported?: Readonly<Record<string, string>>;
  /** For restoring, where the options have been warned of before. */
  silent?: boolean;
}

/** NuPIC and its ports take these almost everywhere. */
const DEBUG_OPTIONS = ['verbosity', 'spVerbosity'];

/** The Go port and NeoCortexApi begin each name with a capital. */
const uncapitalised = (key: string) => key.charAt(0).toLowerCase() + key.slice(1);

const lookUp = (table: Readonly<Record<string, string>> = {}, key: string) =>
  Object.entries(table).find(([name]) => name === key || name === uncapitalised(key))?.[1];

/**
 * Fills in defaults. An option that is `undefined` counts as absent. Given `names`, it also takes other libraries'
 * spellings, and leaves out an unknown option with a warning.
 */
export function withDefaults<Defaults extends object, Options extends object>(
  defaults: Defaults,
  options: Options,
  names?: OptionNames,
): Options & Defaults {
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  if (!names) return { ...defaults, ...Object.fromEntries(given) } as Options & Defaults;
  const known = [...Object.keys(defaults), ...(names.withoutDefault ?? [])];
  const warn = (key: string, reason: string) =>
    names.silent || console.warn(`${names.owner} ignores the option ${quote(key)}${reason}`);
  const taken = given.flatMap(([key, value]) => {
    const name =
      [key, uncapitalised(key)].find((spelling) => known.includes(spelling)) ?? lookUp(names.aliases, key);
    if (name === undefined) warn(key, `. ${advice(key, known, names)}`);
    else if (name !== key && given.some(([other]) => other === name))
      warn(key, `, since ${quote(name)} is given too.`);
    else return [[name, value]];
    return [];
  });
  return { ...defaults, ...Object.fromEntries(taken) };
}

function advice(key: string, known: string[], { aliases = {}, unsupported }: OptionNames): string {
  if (DEBUG_OPTIONS.includes(uncapitalised(key))) return 'It prints nothing, so leave the option out.';
  const nearest = nearestName(key, [...known, ...Object.keys(aliases)]);
  return (
    lookUp(unsupported, key) ??
    (nearest
      ? `Did you mean ${quote(lookUp(aliases, nearest) ?? nearest)}?`
      : `Its options are ${known.join(', ')}.`)
  );
}
