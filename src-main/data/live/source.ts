/** A line of text, or an MQTT payload. */
export interface Message {
  text: string;
  /** Its line, or its number among the payloads. */
  line: number;
  topic?: string;
  /** When a payload arrived, as a stamp. */
  received?: string;
}

/** What a source has at hand. */
export interface Delivery {
  messages: Message[];
  /** One message for each line or payload that the source itself left out. */
  faults: string[];
  /** Some lines were not UTF-8, and their code page was guessed. */
  guessedEncoding?: boolean;
  /** How many messages the sender seems to have dropped. */
  dropped?: number;
  /** Plain data. A source that is opened with it goes on after these messages. */
  position?: unknown;
  /** The source has begun again, and may repeat rows that it gave before. */
  startsOver?: boolean;
  /** Call it once the rows are stored. */
  acknowledge?(): void;
}

export interface SourceEvents {
  /** Something may be at hand, or the state has changed. */
  wake(): void;
  note(text: string): void;
}

export interface LiveSource {
  readonly state: 'connecting' | 'connected' | 'lost' | 'ended';
  /** Whether its sender is slowed while nothing is taken. If not, take from it at once. */
  readonly canWait: boolean;
  /** Never waits. Throws if the source cannot be read at all. */
  take(): Delivery | undefined;
  close(): Promise<void> | void;
}

/** The most that a line or payload may hold. */
export const MAX_MESSAGE_BYTES = 1 << 20;
export const TOO_LONG = 'it is longer than the limit of 1 MB.';
