import { statSync } from 'node:fs';
import path from 'node:path';
import { assertInput } from '../common/errors';
import { isMqtt, type LiveAddress, PIPE } from '../common/live-address';
import { parseMqttAddress } from '../data/live/mqtt-address';
import type { BaseConfig, Plan } from '../runner/kind';
import type { StreamConfig } from '../runner/stream/gather-input';

const NOT_LINES = /\.(?:xlsx|parquet|zip|gz|zst)$/i;

function assertLive(
  { aggregate, read }: StreamConfig,
  { data, follow }: LiveAddress,
  mustExist: boolean,
): void {
  assertInput(
    aggregate?.every === undefined,
    'aggregate: A live run takes its rows as they come, and cannot combine them.',
  );
  assertInput(!read.unroll, 'read.unroll: A live source needs one row on each line.');
  assertInput(
    !/^(?:utf-(?:16|32)|cp)/.test(read.encoding ?? '') || !mustExist,
    `read.encoding: A live source cannot be in ${read.encoding}. Use UTF-8.`,
  );
  if (isMqtt(data)) parseMqttAddress(data);
  if (!follow || !mustExist) return;
  assertInput(
    statSync(data, { throwIfNoEntry: false })?.isFile() === true,
    `There is no file to follow at ${data}.`,
  );
  assertInput(
    !NOT_LINES.test(data),
    'Only CSV and JSON Lines can be followed, not a workbook or a packed file.',
  );
}

/** A live run makes its choices once it has its first rows. This reads nothing, and connects to nothing. */
export function planLive(config: BaseConfig, address: LiveAddress): Plan {
  assertLive(config as StreamConfig, address, true);
  const { data, follow } = address;
  const name = follow ? path.basename(data) : data === PIPE ? 'standard input' : data;
  const runName = config.name ?? (isMqtt(data) ? parseMqttAddress(data).topic.slice(0, 200) : undefined);
  const named = { ...config, name: runName };
  return { config: named, data: { name, hash: '' }, reasons: {}, warnings: [], details: undefined };
}

/** `isNew` says that the run has not read this source before. */
export function assertContinuable(config: BaseConfig, address: LiveAddress, isNew: boolean): void {
  const own = config as StreamConfig;
  assertLive(own, address, isNew);
  const hasWildcard = isMqtt(address.data) && parseMqttAddress(address.data).hasWildcard;
  assertInput(
    !hasWildcard || Boolean(own.splitBy) || own.data === address.data,
    'Each topic under a wildcard is a stream, and this run has only one. Name a single topic.',
  );
}
