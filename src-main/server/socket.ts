import { Encoder } from 'cbor-x/index-no-eval';
import type { WebSocket } from 'ws';
import { z } from 'zod';
import type { Dispatcher, Reply } from '../lab/api';
import type { LabEvent, LabEvents } from '../lab/events';

export type ServerMessage = { id: number; reply: Reply } | { event: LabEvent };

const callSchema = z.object({ id: z.number(), name: z.unknown(), input: z.unknown() });
const cbor = new Encoder({ useRecords: false, mapsAsObjects: true, variableMapSize: true });
const PROTOCOL_ERROR = 1002;

/** Carries one window's requests and events. CBOR keeps typed arrays and NaN, as Electron's IPC does. */
export function serveSocket(socket: WebSocket, dispatch: Dispatcher, events: LabEvents): void {
  const send = (message: ServerMessage) => socket.send(cbor.encode(message));
  socket.on(
    'close',
    events.listen((event) => send({ event })),
  );
  socket.on('error', () => socket.terminate());
  socket.on('message', async (bytes: Buffer) => {
    try {
      const { id, name, input } = callSchema.parse(cbor.decode(bytes));
      send({ id, reply: cloned(await dispatch(name, input)) });
    } catch {
      socket.close(PROTOCOL_ERROR);
    }
  });
}

/** Fails on whatever the desktop's IPC would refuse, so that tests in a browser catch it. */
function cloned(reply: Reply): Reply {
  try {
    return structuredClone(reply);
  } catch (error) {
    return { ok: false, message: `The reply is not plain data: ${String(error)}` };
  }
}
