import path from 'node:path';
import { version } from '../../package.json';
import { Recent } from '../common/recent';
import { CONFIG_FILE, WRITTEN_FILE, type RunFolder } from '../runs/run-folder';
import { FORMAT_VERSION, type RunRecord } from '../runs/run-record';
import { dataDecisions } from '../common/decisions';
import { configText, loadConfigText, loadConfigValue } from './config/load-config';
import { parseConfig, type ParsedConfig } from './config/parse-config';
import type { BaseConfig, Plan } from './kind';
import { kindNamed } from './registry';

/** A new run reads its config back at once. */
let latestWritten: { text: string; config: BaseConfig } | undefined;

export function runName({ config, data, written }: Pick<Plan, 'config' | 'data' | 'written'>): string {
  return config.name || written?.name || (data ? path.parse(data.name).name : kindNamed(config.kind).title);
}

/**
 * Makes an empty folder a run that has yet to start. Given a config alone, without a plan, the run plans itself
 * when it starts.
 */
export function createRun(folder: RunFolder, plan: { config: BaseConfig } & Partial<Plan>): RunRecord {
  const record: RunRecord = {
    formatVersion: FORMAT_VERSION,
    kind: plan.config.kind,
    name: runName(plan),
    tags: [],
    copyOf: plan.written?.copyOf,
    changes: plan.written?.changes,
    status: 'running',
    seed: plan.config.seed,
    appVersion: version,
    createdAt: new Date().toISOString(),
    data: plan.data,
    decisions: dataDecisions(plan.reasons),
    metrics: {},
    warnings: plan.warnings ?? [],
    timing: { seconds: 0 },
  };
  latestWritten = { text: configText(plan.config), config: structuredClone(plan.config) };
  folder.writeText(CONFIG_FILE, latestWritten.text);
  if (plan.written) folder.writeText(WRITTEN_FILE, plan.written.text);
  folder.writeRecord(record);
  folder.log(`Created by HTM Lab ${version}.`);
  logPlan(folder, plan);
  return record;
}

export function logPlan(folder: RunFolder, { reasons = {}, warnings = [] }: Partial<Plan>): void {
  for (const [key, reason] of Object.entries(reasons)) folder.log(`Chose ${key}: ${reason}`);
  for (const warning of warnings) folder.log(`Warning: ${warning}`);
}

/** The config of a thousand series takes a second to read, and each view asks for it. */
const parsedConfigs = new Recent<string, BaseConfig>(4);

export function readRunConfig(folder: RunFolder): ParsedConfig {
  const text = folder.readText(CONFIG_FILE);
  const key = `${folder.path}\n${text}`;
  let config = parsedConfigs.get(key);
  if (!config) {
    const { raw, origin } =
      text === latestWritten?.text
        ? loadConfigValue(latestWritten.config, CONFIG_FILE, folder.path)
        : loadConfigText(text, CONFIG_FILE, folder.path);
    config = parsedConfigs.set(key, parseConfig(raw, origin).config);
  }
  return { kind: kindNamed(config.kind), config: structuredClone(config) };
}
