import { Encoder } from 'cbor-x/index-no-eval';
import type { Ref } from 'vue';
import type { LabEvent, Reply, ServerMessage } from './types';
import type { Transport } from './transport';

const RETRY_MS = 1000;
const cbor = new Encoder({ useRecords: false, mapsAsObjects: true, variableMapSize: true });

/** Browser mode's way to the lab. It reconnects by itself, and requests made meanwhile wait for that. */
export function socketTransport(connectionLost: Ref<boolean>): Transport {
  const awaitingReply = new Map<number, (reply: Reply) => void>();
  const listeners: ((event: LabEvent) => void)[] = [];
  let lastId = 0;
  let opened!: (socket: WebSocket) => void;
  const nextOpening = () => new Promise<WebSocket>((resolve) => (opened = resolve));
  let ready = nextOpening();

  function connect(): void {
    const socket = new WebSocket(`ws://${location.host}/socket`);
    socket.binaryType = 'arraybuffer';
    socket.onopen = () => {
      connectionLost.value = false;
      opened(socket);
      socket.addEventListener('close', () => (ready = nextOpening()));
    };
    socket.onmessage = ({ data }: MessageEvent<ArrayBuffer>) => {
      const message = cbor.decode(new Uint8Array(data)) as ServerMessage;
      if ('event' in message) return listeners.forEach((listener) => listener(message.event));
      awaitingReply.get(message.id)?.(message.reply);
      awaitingReply.delete(message.id);
    };
    socket.onclose = () => {
      connectionLost.value = true;
      // They are not sent again: the server may have acted on them.
      awaitingReply.forEach((answer) =>
        answer({ ok: false, message: 'The connection to HTM Lab was lost.' }),
      );
      awaitingReply.clear();
      setTimeout(connect, RETRY_MS);
    };
  }

  // The token has bought a cookie, and need not stay in the address bar and the history.
  history.replaceState(history.state, '', location.pathname + location.hash);
  connect();
  return {
    onEvent: (listener) => listeners.push(listener),
    async request(name, input) {
      // Fails on whatever the desktop's IPC would refuse.
      const call = cbor.encode({ id: ++lastId, name, input: structuredClone(input) });
      const id = lastId;
      const bytes = new Uint8Array(call);
      const socket = await ready;
      // One that is closing answers below, with the loss.
      if (socket.readyState === WebSocket.OPEN) socket.send(bytes);
      return new Promise((resolve) => awaitingReply.set(id, resolve));
    },
  };
}
