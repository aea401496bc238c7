import {
  BacktrackingMemory,
  type BacktrackingMemoryState,
} from '../../htm/backtracking-memory/backtracking-memory';
import { worstCaseBacktrackingBytes } from '../../htm/backtracking-memory/options';
import { worstCaseMemoryBytes } from '../../htm/temporal-memory/options';
import type { TemporalMemoryState } from '../../htm/temporal-memory/state';
import { TemporalMemory } from '../../htm/temporal-memory/temporal-memory';
import type { MemoryConfig } from './settings';

/** Both have the same members for cells, predictions, the anomaly score, sizes and segments. */
export type Memory = TemporalMemory | BacktrackingMemory;
export type MemoryState = TemporalMemoryState | BacktrackingMemoryState;

export function memoryOptions(config: MemoryConfig, columns: number, seed: number) {
  const { type, ...options } = config;
  return { ...options, columnDimensions: [columns], seed };
}

export function buildMemory(config: MemoryConfig, columns: number, seed: number): Memory {
  const options = memoryOptions(config, columns, seed);
  if (config.type === 'temporal') return new TemporalMemory(options);
  const memory = new BacktrackingMemory(options);
  // Without this, the first input would get segments that have no synapses.
  memory.reset();
  return memory;
}

export function restoreMemory({ type }: MemoryConfig, state: MemoryState): Memory {
  return type === 'temporal'
    ? TemporalMemory.restore(state as TemporalMemoryState)
    : BacktrackingMemory.restore(state as BacktrackingMemoryState);
}

/** The most that it takes once it has made this many segments. Refuses settings that cannot work. */
export function memoryBytes(config: MemoryConfig, columns: number, newSegments: number): number {
  const measure = config.type === 'temporal' ? worstCaseMemoryBytes : worstCaseBacktrackingBytes;
  return measure(memoryOptions(config, columns, 0), newSegments);
}
