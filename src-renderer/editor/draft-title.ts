import type { Draft } from '../../src-main/lab/settings';
import { baseName } from '../lab/files';
import { readYaml, valueAt } from './yaml-edits';

export function draftTitle({ text, path }: Draft): string {
  const config = readYaml(text);
  const [name, data] = [valueAt(config, ['name']), valueAt(config, ['data'])];
  if (typeof name === 'string' && name !== '') return name;
  return baseName(path ?? (typeof data === 'string' && data !== '' ? data : 'New experiment'));
}
