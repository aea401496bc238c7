import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, it } from 'vitest';
import { version } from '../../package.json';
import { emitPreventable } from './stand-in/browser-window';
import { desktop, nextEnding, startRun, until, writeSeries } from './support';

const PLATFORMS = ['linux', 'win32', 'darwin'];
const opening = (file) => ({ type: 'open-path', path: file });
const recordFile = (app, id) => path.join(app.workspace, 'runs', id, 'run.json');
const readRecord = (app, id) => JSON.parse(readFileSync(recordFile(app, id), 'utf8'));

/** Starts a run that outlasts the test, and waits until the task bar shows a part of it done. */
async function startLongRun(app) {
  const id = await startRun(app, writeSeries(app.home, 60_000));
  await until(() => app.window.progress > 0 && app.window.progress < 1);
  return id;
}

describe('the menus', () => {
  it.each(PLATFORMS)('have shortcuts, editing roles, an about box and a way out on %s', async (platform) => {
    const app = await desktop({ platform });
    const shortcuts = app.menuItems().flatMap(({ accelerator }) => accelerator ?? []);
    expect(new Set(shortcuts).size).toBe(shortcuts.length);
    expect(app.menuItem('Save Config').accelerator).toBe('CmdOrCtrl+S');
    expect(app.menuItem('Run').accelerator).toBe('CmdOrCtrl+Enter');
    for (const name of ['editMenu', 'about', 'quit', 'Settings…'])
      expect(app.menuItem(name), name).toBeDefined();
    expect(app.system.about).toMatchObject({ applicationName: 'HTM Lab', applicationVersion: version });
  });

  it('offer Save and Run in the editor only, and pass commands to the page', async () => {
    const app = await desktop();
    const events = app.listen();
    const visit = (route) =>
      app.window.webContents.emit('did-navigate-in-page', {}, `htm-lab://app/#${route}`);
    visit('/experiments/1');
    expect(app.menuItem('Run').enabled).toBe(true);
    for (const label of ['Open…', 'Save Config', 'Run']) app.menuItem(label).click();
    await until(() => events.length === 3);
    expect(events).toEqual(['open', 'save', 'run'].map((command) => ({ type: 'menu', command })));
    visit('/runs');
    expect(app.menuItem('Run').enabled).toBe(false);
  });

  it.each([
    ['linux', 'control', 'meta'],
    ['darwin', 'meta', 'control'],
  ])('run once on Enter, ahead of the YAML editor, on %s with %s', async (platform, modifier, other) => {
    const app = await desktop({ platform });
    const events = app.listen();
    const press = (input) =>
      emitPreventable(app.window.webContents, 'before-input-event', {
        type: 'keyDown',
        key: 'Enter',
        ...input,
      });
    expect([press({}), press({ [other]: true })]).toEqual([false, false]);
    expect([press({ [modifier]: true }), press({ [modifier]: true, isAutoRepeat: true })]).toEqual([
      true,
      true,
    ]);
    await app.call('runs.list');
    expect(events).toEqual([{ type: 'menu', command: 'run' }]);
  });

  it('list recent files, open them and forget them', async () => {
    const app = await desktop();
    expect(app.menuItem('Open Recent').enabled).toBe(false);
    const file = writeSeries(app.home, 10, 'R&D.csv');
    await app.call('files.open', { path: file });
    const events = app.listen();
    app.menuItem(file.replace('&', '&&')).click();
    expect(await until(() => events.find(({ type }) => type === 'open-path'))).toEqual(opening(file));
    app.menuItem('Clear').click();
    expect(app.menuItem('Open Recent').enabled).toBe(false);
    expect((await app.call('settings.get')).recentFiles).toEqual([]);
  });

  it('show the workspace, and offer to paste into a text field', async () => {
    const app = await desktop();
    app.menuItem('Show Workspace Folder').click();
    expect(app.system.shown).toEqual([app.workspace]);
    app.window.webContents.emit('context-menu', {}, { isEditable: false, selectionText: '' });
    expect(app.system.popup).toBeUndefined();
    app.window.webContents.emit('context-menu', {}, { isEditable: true, selectionText: '' });
    expect(app.system.popup).toContainEqual({ role: 'paste' });
  });
});

describe('a file that is handed to the app', () => {
  it('waits until the page listens, also when it comes before Electron is ready', async () => {
    const [named, linked, dropped] = ['my config.yaml', 'é 1.yaml', 'run'].map((name) => path.resolve(name));
    const app = await desktop({
      args: ['--no-sandbox', '--workers', '1', 'my config.yaml', pathToFileURL(linked).href],
      beforeReady: (electronApp) => emitPreventable(electronApp, 'open-file', dropped),
    });
    await app.call('app.info');
    const events = app.listen();
    await until(() => events.length > 0);
    expect(events).toEqual([named, linked, dropped].map(opening));
  });

  it('goes from a second instance to the first, which comes to the front', async () => {
    const first = await desktop();
    const events = first.listen();
    Object.assign(first.window, { minimized: true, focused: false });
    const second = await desktop({ home: first.home, otherInstance: true, args: ['b.yaml'] });
    expect(second.system).toMatchObject({ windows: [], exitCode: 0 });
    first.electron.app.emit('second-instance', {}, [], '', second.system.handedOver);
    expect(await until(() => events[0])).toEqual(opening(path.resolve('b.yaml')));
    expect(first.window).toMatchObject({ minimized: false, focused: true });
  });

  it('opens a new window on macOS, where the app outlives its last one', async () => {
    const app = await desktop({ platform: 'darwin' });
    app.listen();
    await app.call('runs.list');
    app.window.close();
    emitPreventable(app.electron.app, 'open-file', '/a.csv');
    const events = app.listen();
    expect(await until(() => events[0])).toEqual(opening('/a.csv'));
    app.window.close();
    app.electron.app.emit('activate');
    expect(app.system).toMatchObject({ windows: [expect.anything()] });
    expect(app.system.exitCode).toBeUndefined();
  });
});

describe('during a run', () => {
  it('the task bar shows progress and the machine stays awake, until it ends', async () => {
    const app = await desktop();
    const id = await startLongRun(app);
    expect(app.system.sleepBlockers.size).toBe(1);
    await app.call('runs.cancel', { id });
    expect(app.window.progress).toBe(-1);
    expect(app.system.sleepBlockers.size).toBe(0);
  });

  it('a shutdown of Windows, which sends no quit event, interrupts it and is not held up', async () => {
    const app = await desktop({ platform: 'win32' });
    const events = app.listen();
    await startLongRun(app);
    expect(emitPreventable(app.window, 'query-session-end')).toBe(false);
    expect((await nextEnding(events)).record.status).toBe('interrupted');
  });

  it.each([
    ['Close', (app) => app.window.close()],
    ['Quit', (app) => app.electron.app.quit()],
  ])('%s asks once, and then leaves a run that can be resumed', async (verb, leave) => {
    const app = await desktop();
    const id = await startLongRun(app);
    app.system.answers.push('Keep Running');
    leave(app);
    leave(app);
    await app.call('runs.list');
    expect(app.system.dialogs).toHaveLength(1);
    expect(readRecord(app, id).status).toBe('running');

    app.system.answers.push(`Interrupt and ${verb}`);
    leave(app);
    expect(await app.system.exited).toBe(0);
    expect(readRecord(app, id).status).toBe('interrupted');

    const later = await desktop({ home: app.home });
    const events = later.listen();
    await later.call('runs.resume', { id });
    await until(() => events.some(({ progress }) => progress?.unit === 'rows' && progress.done > 0));
    expect(readRecord(app, id).status).toBe('running');
  });
});

it('notifies of a live alert in the background, and a click opens that alert', async () => {
  const app = await desktop();
  const events = app.listen();
  app.window.focused = false;
  const id = await app.call('live.startExample', {});
  await until(() => readRecord(app, id).progress?.done > 2016);
  await app.call('live.injectFault', { id });
  const notification = await until(() =>
    app.system.notifications.find(({ options }) => /requests is/.test(options.body)),
  );
  notification.emit('click');
  const { route } = await until(() => events.find(({ type }) => type === 'navigate'));
  expect(route).toMatch(new RegExp(`^/runs/${encodeURIComponent(id)}\\?alert=\\d+$`));
  await app.call('runs.cancel', { id });
});

it('notifies of a long run that ends in the background, and of no other', async () => {
  const app = await desktop();
  const events = app.listen();
  const id = await startRun(app, writeSeries(app.home, 300));
  await nextEnding(events);
  /** A run's seconds add up over its sittings, so its record says how long it has taken. */
  async function finishAgain({ seconds, focused }) {
    app.window.focused = focused;
    writeFileSync(
      recordFile(app, id),
      JSON.stringify({ ...readRecord(app, id), status: 'interrupted', timing: { seconds } }),
    );
    await app.call('runs.resume', { id });
    expect((await nextEnding(events)).record.status).toBe('finished');
  }
  await finishAgain({ seconds: 0, focused: false });
  await finishAgain({ seconds: 600, focused: true });
  expect(app.system.notifications).toEqual([]);

  await finishAgain({ seconds: 600, focused: false });
  expect(app.system.notifications).toMatchObject([
    { options: { title: 'load', body: 'The run has finished.' } },
  ]);
  app.system.notifications[0].emit('click');
  expect(await until(() => events[0])).toEqual({ type: 'navigate', route: `/runs/${id}` });
});
