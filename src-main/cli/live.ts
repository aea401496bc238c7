import { Writable } from 'node:stream';
import { type Command, Option } from 'commander';
import { assertInput } from '../common/errors';
import { isMqtt, type LiveAddress } from '../common/live-address';
import { PASSWORD_VARIABLE, parseMqttAddress } from '../data/live/mqtt-address';
import { alertText } from '../lab/live-alerts';
import type { Attendance } from '../lab/run-starter';
import type { Listener } from '../runner/kind';
import { kindNamed } from '../runner/registry';
import type { StreamEvent } from '../runner/stream/stream-model';
import { printNote } from './terminal';

export interface LiveFlags {
  follow?: boolean;
  emit?: Listener['wants'];
  yes?: boolean;
}

export function withLiveFlags(command: Command): Command {
  return command
    .option('--follow', 'keep reading the file as it grows, until stopped')
    .addOption(new Option('--emit <what>', 'print JSON Lines as they happen').choices(['alerts', 'rows']));
}

/** Waits until they are written, so that a slow reader slows the run. */
function printEvents(events: StreamEvent[]): Promise<boolean> {
  // JSON leaves some control characters as they are, which a terminal would act on.
  const escaped = (mark: string) => `\\u00${mark.charCodeAt(0).toString(16)}`;
  const text = events
    .map((event) => `${JSON.stringify(event)}\n`)
    .join('')
    .replace(/[\x7f-\x9f]/g, escaped);
  return new Promise((resolve) => process.stdout.write(text, (error) => resolve(!error)));
}

function noteAlerts(events: StreamEvent[]): boolean {
  for (const event of events) printNote(['Alert', event.time, alertText(event)].filter(Boolean).join('  '));
  return true;
}

async function ask(question: string, isSecret = false): Promise<string> {
  const { createInterface } = await import('node:readline/promises');
  const output = isSecret ? new Writable({ write: (_text, _encoding, done) => done() }) : process.stderr;
  const terminal = createInterface({ input: process.stdin, output, terminal: true });
  terminal.on('SIGINT', () => process.exit(1));
  if (isSecret) process.stderr.write(question);
  const answer = await terminal.question(isSecret ? '' : question).catch(() => '');
  terminal.close();
  if (isSecret) process.stderr.write('\n');
  return answer;
}

/** Before a run that was started elsewhere reads the source that it names. */
export async function confirmSource({ data, follow }: LiveAddress, { yes }: LiveFlags): Promise<void> {
  if (yes) return;
  const sends = !follow && process.env[PASSWORD_VARIABLE] ? `, and may send it ${PASSWORD_VARIABLE}` : '';
  const fact = `This run was not started here. Resuming it ${follow ? 'reads' : 'connects to'} ${data}${sends}.`;
  assertInput(process.stdin.isTTY === true, `${fact} If that is right, add --yes.`);
  printNote(fact);
  assertInput(/^y/i.test(await ask('Go on? [y/N] ')), 'The run was not resumed.');
}

/** What the command gives the runs that it starts: a listener, and a password if one needs typing. */
export async function attend(
  runs: { kind: string; address?: LiveAddress }[],
  { emit }: LiveFlags,
): Promise<Attendance> {
  const [{ kind, address }] = runs;
  if (!emit && !runs.some((run) => run.address)) return {};
  assertInput(runs.length === 1, 'A live source, or --emit, takes one run at a time.');
  assertInput(
    kindNamed(kind).stream !== undefined,
    `A run of the kind ${kind} takes no live source, and emits nothing.`,
  );
  const listener = { wants: emit ?? 'alerts', tell: emit ? printEvents : noteAlerts, note: printNote };
  const broker = address && isMqtt(address.data) ? parseMqttAddress(address.data) : undefined;
  const asks =
    broker?.username !== undefined && process.env[PASSWORD_VARIABLE] === undefined && process.stdin.isTTY;
  const password = asks ? await ask('Password for the broker: ', true) : undefined;
  return { listener, password, readsStandardInput: true };
}
