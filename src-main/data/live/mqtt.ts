import { randomBytes } from 'node:crypto';
import { crc32 } from 'node:zlib';
import { connect, type IPublishPacket, type MqttClient } from 'mqtt';
import { z } from 'zod';
import { InputError } from '../../common/errors';
import { quote } from '../../common/format';
import { formatTime } from '../../common/time';
import { type MqttAddress, PASSWORD_VARIABLE } from './mqtt-address';
import { MESSAGE_IDS, Receipts, receiptsSchema } from './mqtt-receipts';
import { readRecord } from './records';
import { type Delivery, type LiveSource, MAX_MESSAGE_BYTES, type SourceEvents, TOO_LONG } from './source';

const SESSION_SECONDS = 7 * 86_400;
const MOST_HELD_BYTES = 1 << 25;
const BYTES_PER_MESSAGE = 200;
const CLOSING_MS = 1000;
/** A broker's codes, in MQTT 3 and 5. */
const UNKNOWN_VERSION = [1, 0x84];
const NOT_ALLOWED = [4, 5, 0x86, 0x87];
const PUBACK = [0x40, 2];
/** The package acknowledges a message unless its handler fails. We do so ourselves, once the row is stored. */
const NOT_YET = new Error('The message is not stored yet.');

const positionSchema = receiptsSchema.extend({ clientId: z.string(), messages: z.int().min(0) });

/** The payloads of a topic. The broker keeps the session, and what arrives while the run is stopped. */
export class MqttSource implements LiveSource {
  state: LiveSource['state'] = 'connecting';
  readonly canWait = false;
  private readonly clientId: string;
  private readonly receipts: Receipts;
  private messages: number;
  private client: MqttClient;
  private held?: Delivery;
  private heldBytes = 0;
  private unacknowledged: number[] = [];
  /** Set while so much is held that the connection is not read. */
  private readOn?: () => void;
  private failure?: InputError;

  constructor(
    private readonly address: MqttAddress,
    position: unknown,
    private readonly events: SourceEvents,
    private readonly password?: string,
  ) {
    const saved = positionSchema.safeParse(position).data;
    this.clientId = saved?.clientId ?? `htmlab${randomBytes(8).toString('hex')}`;
    this.messages = saved?.messages ?? 0;
    this.receipts = new Receipts(saved);
    // The session's name is stored before any message is.
    this.hold();
    this.client = this.connect(5);
  }

  take(): Delivery | undefined {
    if (this.failure) throw this.failure;
    const { held, unacknowledged, clientId, messages } = this;
    if (!held) return undefined;
    [this.held, this.heldBytes, this.unacknowledged] = [undefined, 0, []];
    if (this.readOn) setImmediate(this.readOn);
    this.readOn = undefined;
    const { stream } = this.client;
    const packets = Buffer.from(unacknowledged.flatMap((id) => [...PUBACK, id >> 8, id & 0xff]));
    return {
      ...held,
      position: { clientId, messages, ...this.receipts.save() },
      acknowledge: () => packets.length > 0 && stream.writable && stream.write(packets),
    };
  }

  async close(): Promise<void> {
    const { client, state } = this;
    this.state = 'ended';
    const giveUp = setTimeout(() => client.stream.destroy(), CLOSING_MS);
    await client.endAsync(state !== 'connected').catch(() => undefined);
    clearTimeout(giveUp);
  }

  private hold(): Delivery {
    return (this.held ??= { messages: [], faults: [] });
  }

  private connect(protocolVersion: 4 | 5): MqttClient {
    const { protocol, host, port, username, topic } = this.address;
    const client = connect({
      ...{ protocol, host, port, username, protocolVersion, clientId: this.clientId },
      password: username === undefined ? undefined : this.password,
      ...{ clean: false, resubscribe: false, reconnectOnConnackError: true, connectTimeout: 10_000 },
      properties: { sessionExpiryInterval: SESSION_SECONDS, receiveMaximum: MESSAGE_IDS },
    });
    let error: (Error & { code?: unknown }) | undefined;
    let wasAccepted = false;
    client.handleMessage = (packet, done) => {
      this.receive(packet);
      if (packet.qos !== 1) done();
      else if (this.heldBytes > MOST_HELD_BYTES) this.readOn = () => done(NOT_YET);
      else done(NOT_YET);
    };
    client.on('error', (latest) => (error = latest));
    client.on('connect', ({ sessionPresent }) => {
      if (!sessionPresent) this.receipts.restart();
      wasAccepted = true;
      client.subscribe(topic, { qos: 1 }, (refusal) => {
        if (!refusal) this.enter('connected', `Subscribed to ${quote(topic)} at ${host}:${port}.`);
        else if (client.connected) this.fail(`The broker refuses the topic ${quote(topic)}.`);
      });
    });
    client.on('close', () => {
      // The broker sends these again.
      this.unacknowledged = [];
      if (client !== this.client || this.state === 'ended') return;
      if (wasAccepted)
        return this.enter('lost', 'The connection to the broker was lost. Trying again each second.');
      client.end(true);
      const code = Number(error?.code);
      // An older broker refuses version 5, or just hangs up.
      if (protocolVersion === 5 && (!error || UNKNOWN_VERSION.includes(code))) this.client = this.connect(4);
      else if (NOT_ALLOWED.includes(code))
        this.fail(
          `The broker refuses the user or the password. Write mqtt://USER@HOST/TOPIC, and set ${PASSWORD_VARIABLE}.`,
        );
      else
        this.fail(
          `No MQTT broker can be reached at ${host}:${port}: ${error?.message || error?.code || 'it hung up'}.`,
        );
    });
    return client;
  }

  private enter(state: LiveSource['state'], note: string): void {
    if (state === this.state || this.state === 'ended') return;
    this.state = state;
    this.events.note(note);
    this.events.wake();
  }

  private fail(message: string): void {
    this.failure ??= new InputError(message);
    this.events.wake();
  }

  private receive({ topic, payload, qos, dup, retain, messageId = 0 }: IPublishPacket): void {
    const held = this.hold();
    const { messages, faults } = held;
    this.events.wake();
    if (qos === 1) {
      this.unacknowledged.push(messageId);
      const dropped = this.receipts.add(messageId, crc32(payload, crc32(topic)), dup);
      if (dropped === undefined) return;
      held.dropped = (held.dropped ?? 0) + dropped;
    }
    // A retained message is an old one, which the broker gives again with each subscription.
    if (retain) return;
    const line = ++this.messages;
    const refuse = (cause: string) => void faults.push(`A payload of ${quote(topic)}: ${cause}`);
    if (payload.length > MAX_MESSAGE_BYTES) return refuse(TOO_LONG);
    if (qos === 0 && this.heldBytes > MOST_HELD_BYTES)
      return refuse('it came faster than it could be stored.');
    const text = payload.toString().trim();
    if (!readRecord(text)) return refuse(`${quote(text)} is neither a number nor a JSON object.`);
    this.heldBytes += payload.length + BYTES_PER_MESSAGE;
    const now = new Date();
    messages.push({ text, line, topic, received: formatTime(now.getTime(), -now.getTimezoneOffset()) });
  }
}
