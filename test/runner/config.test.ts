import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { withKey } from '../../src-main/common/key-paths';
import { loadConfig, loadConfigText, withOverrides } from '../../src-main/runner/config/load-config';
import { parseConfig } from '../../src-main/runner/config/parse-config';
import { writeScratchFile } from '../support/inline-run';

function parse(text) {
  const { raw, origin } = loadConfigText(text, 'mine.yaml', path.resolve('home'));
  return parseConfig(raw, origin).config;
}
const START = 'kind: forecast\ndata: a.csv\n';

describe('a config', () => {
  it('has paths relative to its own folder', () => {
    expect(parse(START).data).toBe(path.resolve('home', 'a.csv'));
  });

  it.each([
    [
      'pooler:\n  boostStrenght: 2',
      'mine.yaml, line 4: pooler.boostStrenght: There is no such key. Did you mean "boostStrength"?',
    ],
    ['seed: -1', 'mine.yaml, line 3: seed: Must be at least 0, not -1.'],
    ['seed: many', 'line 3: seed: Must be a number, not "many".'],
    ['read:\n  decimal: dot', 'line 4: read.decimal: Must be one of point, comma, not "dot".'],
    ['memory:\n  cellsPerColumn: 0', 'line 4: memory.cellsPerColumn: Must be at least 1, not 0.'],
  ])('names the place and the cause of a fault in %j', (text, message) => {
    expect(() => parse(START + text)).toThrow(message);
  });

  it('lists every fault at once', () => {
    expect(() => parse('kind: forecast\nseed: -1\nsteeps: [1]')).toThrow(
      /seed.*\n.*data.*required.*\n.*steeps/,
    );
  });

  it('names the nearest kind', () => {
    expect(() => parse('kind: forcast')).toThrow('Did you mean "forecast"?');
  });

  it('takes keys in any letter case, from UTF-16 with Windows line ends', async () => {
    const text = '\ufeffKind: Forecast\r\nName: Mine\r\nData: a.csv\r\nPooler:\r\n  BOOSTSTRENGTH: 2\r\n';
    const file = writeScratchFile('c.yaml', Buffer.from(text, 'utf16le'));
    const { config } = parseConfig((await loadConfig(file)).raw);
    expect(config).toMatchObject({
      name: 'Mine',
      data: path.join(file, '..', 'a.csv'),
      pooler: { boostStrength: 2 },
    });
  });

  it('lays its own keys over its preset', () => {
    const preset = parse(`${START}preset: nupic`);
    const changed = withOverrides(
      { kind: 'forecast', data: preset.data },
      { preset: 'nupic', 'pooler.boostStrength': 1 },
    );
    expect(parseConfig(changed).config).toEqual({
      ...preset,
      pooler: { ...preset.pooler, boostStrength: 1 },
    });
    expect(preset).not.toEqual({ ...parse(START), preset: 'nupic' });
  });

  it('sets a dotted key without touching the original or a prototype', () => {
    const config = { list: [{ w: 1 }] };
    expect(withKey(config, 'list.0.w', 2)).toEqual({ list: [{ w: 2 }] });
    expect(config.list[0].w).toBe(1);
    expect(() => withKey(config, 'list.1.w', 2)).toThrow('from 0 to 0');
    expect(() => withKey(config, '__proto__.x', 2)).toThrow('not a config key');
  });
});
