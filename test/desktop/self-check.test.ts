import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { version } from '../../package.json';
import { scratchFolder } from '../support/scratch';
import { desktop, until } from './support';

/** Starts the check with a page that draws a chart once it is sent to a run. test/e2e has the real page. */
async function check({ args = [], meanwhile, ...options } = {}) {
  const file = path.join(scratchFolder(), 'report.txt');
  const printing = vi.spyOn(process.stdout, 'write').mockImplementation((_text, done) => done?.());
  onTestFinished(() => printing.mockRestore());
  const app = await desktop({ args: [`--self-check=${file}`, ...args], ...options });
  const events = app.listen();
  const isShown = (selector) => selector === 'nav' || events.some(({ type }) => type === 'navigate');
  meanwhile?.(app);
  app.window.webContents.page.document = { querySelector: (selector) => (isShown(selector) ? {} : null) };
  const code = await app.system.exited;
  const report = readFileSync(file, 'utf8');
  expect(printing).toHaveBeenCalledWith(report, expect.anything());
  return { app, code, report, events };
}

describe('the self-check', () => {
  it("runs an example beside an open app, and touches nothing of the user's", async () => {
    const { app, code, report, events } = await check({ otherInstance: true });
    expect(report).toContain(`HTM Lab ${version}, installed\n`);
    expect(report).toMatch(/ok: An example runs\nok: Its charts are drawn\nok: The sandbox is on\n.*passed/);
    expect(code).toBe(0);
    expect(events.find(({ type }) => type === 'run-ended').record.status).toBe('finished');
    expect([app.workspace, path.join(app.home, 'app data'), app.system.userData].filter(existsSync)).toEqual(
      [],
    );
  });

  it.each([
    ['linux', { args: ['--no-sandbox'] }],
    ['darwin', { sandboxed: false }],
  ])('tells a missing sandbox from a failure on %s', async (platform, options) => {
    const { code, report } = await check({ platform, ...options });
    expect(report).toContain('FAILED: The sandbox is on');
    expect(code).toBe(3);
  });

  it.each([
    [
      /The page logged: no module\nFAILED: The window opens.*crashed/,
      ({ window: { webContents } }) => {
        webContents.emit('console-message', { level: 'error', message: 'no module' });
        webContents.emit('render-process-gone', {}, { reason: 'crashed' });
      },
    ],
    [
      /FAILED: An example runs.*A file is in the way/,
      ({ system }) => writeFileSync(path.join(system.userData, 'workspace'), ''),
    ],
  ])('fails with %s', async (cause, meanwhile) => {
    const { code, report } = await check({
      meanwhile: (app) => (app.system.answers.push('Reload'), meanwhile(app)),
    });
    expect(report).toMatch(cause);
    expect(code).toBe(1);
  });
});

it('asks before an AppImage opens without the sandbox, until it is told not to', async () => {
  vi.stubEnv('APPIMAGE', 'htm-lab.AppImage');
  onTestFinished(() => vi.unstubAllEnvs());
  const home = scratchFolder();
  async function launch(args, ...answers) {
    const app = await desktop({ home, args, beforeReady: (_, system) => system.answers.push(...answers) });
    await until(() => app.window || app.system.exitCode === 0);
    return { asked: app.system.dialogs.length, opened: Boolean(app.window) };
  }
  const off = ['--no-sandbox'];
  expect(await launch([])).toEqual({ asked: 0, opened: true });
  expect(await launch(off, ['Quit', 'checked'])).toEqual({ asked: 1, opened: false });
  expect(await launch(off, 'Open Without Sandbox')).toEqual({ asked: 1, opened: true });
  expect(await launch(off, ['Open Without Sandbox', 'checked'])).toEqual({ asked: 1, opened: true });
  expect(await launch(off)).toEqual({ asked: 0, opened: true });
});
