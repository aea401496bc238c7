import { InvalidArgumentError } from 'commander';
import { describeRange } from '../common/errors';
import type { Lab, LabOptions } from '../lab/lab';

/** Makes the command's lab, which is closed for it at the end. */
export type OpenLab = (options?: Partial<LabOptions>) => Lab;

export const EXIT_CODES = { input: 2, disk: 1, internal: 1 } as const;

/** Users' text must not drive the terminal. */
const printable = (text: string) => text.replace(/[^\P{Cc}\n]/gu, ' ');

export function print(text: string): void {
  process.stdout.write(`${printable(text)}\n`);
}

export function printNote(text: string): void {
  process.stderr.write(`${printable(text)}\n`);
}

export function printError(text: string): void {
  printNote(`error: ${text}`);
}

export function wholeNumber(min: number, max = Infinity): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number ${describeRange(min, max)}.`);
  };
}

export function listOf<Item>(parse: (text: string) => Item): (text: string) => Item[] {
  return (text) => text.split(',').map((item) => parse(item.trim()));
}

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Resolves at the first request to end. A second one ends the process at once. */
export function untilSignalled(): Promise<NodeJS.Signals> {
  return new Promise((resolve) => {
    const onSignal = (signal: NodeJS.Signals) => {
      for (const name of SIGNALS) process.off(name, onSignal);
      resolve(signal);
    };
    for (const name of SIGNALS) process.on(name, onSignal);
  });
}
