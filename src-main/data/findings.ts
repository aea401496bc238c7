import { quote, quoteAll } from '../common/format';
import type { ReadOptions } from './table/read-options';

/** What was decided while reading. It is complete only once the whole file has been read. */
export interface Findings {
  reading: ReadOptions;
  warnings: string[];
  /** One sentence for each choice about the series, under the config key that overrules it. */
  decisions: Record<string, string>;
}

export const newFindings = (options: ReadOptions): Findings => ({
  reading: { ...options },
  warnings: [],
  decisions: {},
});

/** Names the part of a file that was read, and the others. */
export function choiceAmong(what: string, chosen: string, all: string[], key: keyof ReadOptions): string {
  return `${what} ${quote(chosen)} was read. To choose among ${quoteAll(all)}, set read.${key}.`;
}
