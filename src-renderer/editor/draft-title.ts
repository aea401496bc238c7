import { valueAt } from '../../src-main/common/key-paths';
import type { Draft } from '../lab/types';
import { baseName } from '../lab/files';
import { readYaml } from './yaml-edits';

export function draftTitle({ text, path, importedFrom, copyOf }: Draft): string {
  const config = readYaml(text);
  const textAt = (...keys: string[]) => {
    const value = valueAt(config, keys);
    return typeof value === 'string' && value !== '' ? value : undefined;
  };
  const file = path ?? importedFrom ?? textAt('data') ?? textAt('base', 'data') ?? textAt('base');
  const title = textAt('name') ?? baseName(file ?? 'New experiment');
  return copyOf && !path ? `${title} (copy)` : title;
}

export const draftKind = ({ text }: Draft) => String(valueAt(readYaml(text), ['kind']) ?? '');
