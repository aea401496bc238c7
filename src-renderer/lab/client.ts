import { getCurrentScope, onScopeDispose, ref, toRaw } from 'vue';
import type { InputOf, LabEvent, OutputOf, RequestName } from './types';
import { socketTransport } from './socket-transport';

export const desktop = window.htmLab;
export const connectionLost = ref(false);

const transport = desktop ?? socketTransport(connectionLost);
const listeners = new Set<(event: LabEvent) => void>();
transport.onEvent((event) => listeners.forEach((listener) => listener(event)));

/** Vue's reactive proxies cannot cross to the main process. */
function plainCopy(value: unknown): unknown {
  const raw = toRaw(value);
  if (Array.isArray(raw)) return raw.map(plainCopy);
  if (typeof raw !== 'object' || raw === null || ArrayBuffer.isView(raw)) return raw;
  return Object.fromEntries(Object.entries(raw).map(([key, inner]) => [key, plainCopy(inner)]));
}

/** Asks the lab. A failure is thrown, with a message for the user. */
export async function call<Name extends RequestName>(
  name: Name,
  input: InputOf<Name>,
): Promise<OutputOf<Name>> {
  const reply = await transport.request(name, plainCopy(input));
  if (!reply.ok) throw new Error(reply.message);
  return reply.value as OutputOf<Name>;
}

/** Listens for as long as the calling component or store lives. */
export function onLabEvent(listener: (event: LabEvent) => void): void {
  listeners.add(listener);
  if (getCurrentScope()) onScopeDispose(() => listeners.delete(listener));
}

export const messageOf = (error: unknown) => (error instanceof Error ? error.message : String(error));
