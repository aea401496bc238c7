import { basename } from 'node:path';
import { quote, quoteAll } from '../../../common/format';
import { isRecord, type RawConfig } from '../../../common/key-paths';
import { fileError, lineError } from '../../../data/file-bytes';
import { type ParsedDocument, parseDocument } from '../../../data/json/documents';
import { toStrictJson, tryJson } from '../../../data/json/json-text';
import { isValue } from '../../../data/table/table-start';
import { type Choices, type Draft, type DraftSequence, isRagged, lettersOf, wordsOf } from './draft';

type KeyPath = (string | number)[];

const SHAPE = 'a list such as [{"name": "S1", "data": [1, 2, 3]}]';
/** Enough items to judge a list's shape by. */
const SAMPLE = 200;

const keyLike = (record: RawConfig, wanted: string) =>
  Object.keys(record).find((key) => key.trim().toLowerCase() === wanted.toLowerCase());

const isScalar = (value: unknown) => value !== null && value !== undefined && typeof value !== 'object';

/** The key of a record's elements: `data`, or else that of its only list. */
function dataKey(record: RawConfig): string | undefined {
  const lists = Object.keys(record).filter((key) => Array.isArray(record[key]));
  return keyLike(record, 'data') ?? (lists.length === 1 ? lists[0] : undefined);
}

/** JSON, or JSON Lines as a list. */
function parse(path: string, text: string): ParsedDocument {
  const lines = text.split('\n').map((line, at) => ({ line, number: at + 1 }));
  const filled = lines.filter(({ line }) => line.trim() !== '');
  const recordOn = ({ line }: { line: string }) =>
    /^\s*[[{]/.test(line) ? tryJson(toStrictJson(line)) : undefined;
  if (filled.length < 2 || !recordOn(filled[0])) return parseDocument(text, basename(path));
  const value = filled.map((entry) => {
    const record = recordOn(entry);
    if (!record) throw lineError(path, entry.number, 'this is not valid JSON.');
    return record;
  });
  return { value, lineOf: ([item]) => filled[Number(item)]?.number };
}

class JsonSequences {
  private readonly document: ParsedDocument;

  constructor(
    private readonly path: string,
    text: string,
    private readonly choices: Choices,
  ) {
    this.document = parse(path, text);
  }

  read(value = this.document.value, at: KeyPath = []): Draft {
    if (isRecord(value)) return this.fromObject(value, at);
    if (!Array.isArray(value) || value.length === 0) throw fileError(this.path, `needs ${SHAPE}.`);
    const [first] = value;
    if (isScalar(first))
      return { sequences: [this.sequence(undefined, value, at)], isPlain: !isValue(String(first)) };
    if (Array.isArray(first)) {
      const sequences = value.map((item, index) => this.sequence(undefined, item, [...at, index]));
      return { sequences, isPlain: isRagged(value.slice(0, SAMPLE)) };
    }
    const records = value.map((item: unknown, index) => {
      if (isRecord(item)) return item;
      throw this.fault([...at, index], `item ${index + 1} is not a sequence. The file needs ${SHAPE}.`);
    });
    if (this.choices.reading.elements === 'rows' || !records.some(dataKey)) return this.fromRows(records, at);
    const sequences = records.map((record, index) => this.named(record, [...at, index]));
    const fields = Object.values(records[0]);
    return { sequences, isPlain: fields.some(Array.isArray) && Object.keys(records[0]).length <= 2 };
  }

  /** One sequence, a wrapper around the list, or a list for each name. */
  private fromObject(record: RawConfig, at: KeyPath): Draft {
    const key = dataKey(record);
    const inner = key === undefined ? undefined : record[key];
    if (key !== undefined && Array.isArray(inner) && !isScalar(inner[0]))
      return this.read(inner, [...at, key]);
    const entries = Object.entries(record);
    if (
      !keyLike(record, 'data') &&
      entries.length > 0 &&
      entries.every(([, value]) => Array.isArray(value))
    ) {
      return {
        sequences: entries.map(([name, data]) => this.sequence(name, data, [...at, name])),
        isPlain: false,
      };
    }
    return { sequences: [this.named(record, at)], isPlain: false };
  }

  private fromRows(records: RawConfig[], at: KeyPath): Draft {
    const keys = Object.keys(records[0]);
    this.choices.settle('elements', () => ['rows', 'The records hold no lists, so they form one sequence.']);
    const field = this.choices.settle('field', () => {
      const name = keyLike(records[0], 'name');
      return name ? [name, 'It names each record.'] : [keys.at(-1) ?? '', 'It is the last key of a record.'];
    });
    const data = records.map((record, index) => {
      const key = keyLike(record, field);
      if (key !== undefined) return record[key];
      const has = quoteAll(Object.keys(record));
      throw this.fault([...at, index], `record ${index + 1} has no ${quote(field)}. Its keys are ${has}.`);
    });
    const isPlain = Object.values(records[0]).every((value) => typeof value === 'string' && !isValue(value));
    return { sequences: [this.sequence(undefined, data, at)], isPlain };
  }

  private named(record: RawConfig, at: KeyPath): DraftSequence {
    const key = dataKey(record);
    if (key === undefined) throw this.fault(at, `a sequence has no "data". The file needs ${SHAPE}.`);
    const name = record[keyLike(record, 'name') ?? keyLike(record, 'id') ?? 'name'];
    return this.sequence(isScalar(name) ? String(name).trim() : undefined, record[key], [...at, key]);
  }

  private sequence(name: string | undefined, data: unknown, at: KeyPath): DraftSequence {
    const line = () => this.document.lineOf(at);
    if (typeof data === 'string') return { name, data: this.split(data.trim()), line };
    if (!Array.isArray(data)) throw this.fault(at, 'a sequence needs a list of elements.');
    const elements = data.map((element: unknown, index) => {
      if (isScalar(element) && String(element) !== '') return String(element).trim() || '␣';
      throw this.fault([...at, index], `element ${index + 1} is neither a number nor a symbol.`);
    });
    return { name, data: elements, line };
  }

  private split(text: string): string[] {
    const elements = this.choices.settle('elements', () =>
      /[\s,]/.test(text)
        ? ['words', 'The data is text with blanks or commas.']
        : ['letters', 'The data is one word.'],
    );
    return elements === 'letters' ? lettersOf(text) : wordsOf(text.replaceAll(',', ' '));
  }

  private fault(at: KeyPath, what: string): Error {
    return lineError(this.path, this.document.lineOf(at) ?? 1, what);
  }
}

export const fromJson = (path: string, text: string, choices: Choices): Draft =>
  new JsonSequences(path, text, choices).read();
