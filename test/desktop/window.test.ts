import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { emitPreventable } from './stand-in/browser-window';
import { desktop, nextEnding, startRun, until, writeSeries } from './support';

describe('the built main and preload bundles', () => {
  it('open a file, run it, and reopen and export the run after a restart', async () => {
    const first = await desktop();
    const events = first.listen();
    first.system.answers.push(writeSeries(first.home, 500));
    const file = await first.call('desktop.pick', { what: 'file' });
    const id = await startRun(first, file);
    expect((await nextEnding(events)).record).toMatchObject({ status: 'finished', progress: { done: 500 } });
    expect(await first.quit()).toBe(0);

    const app = await desktop({ home: first.home });
    expect(await app.call('runs.list')).toMatchObject([{ id, status: 'finished' }]);
    expect((await app.call('settings.get')).recentFiles).toEqual([file]);
    const view = { controls: {} };
    const { verdict, sections } = await app.call('runs.view', { id, view });
    expect(sections.flatMap(({ panels }) => panels).map(({ type }) => type)).toContain('chart');
    const { name, content } = await app.call('runs.export', { id, format: 'html', view });
    const report = path.join(app.home, 'report.html');
    app.system.answers.push(report);
    await app.call('desktop.save', { name, bytes: new TextEncoder().encode(content) });
    expect(readFileSync(report, 'utf8')).toContain(verdict.text.slice(0, 20));

    await app.call('desktop.showRun', { id });
    expect(app.system.shown).toEqual([path.join(app.workspace, 'runs', id)]);
  });

  it('send a failure as a value', async () => {
    const { bridge, home } = await desktop();
    const missing = path.join(home, 'missing.csv');
    expect(await bridge.request('files.open', { path: missing })).toEqual({
      ok: false,
      message: `There is no file at ${missing}.`,
    });
  });

  it('start each dialog where the last one ended, and take a dismissal as no choice', async () => {
    const app = await desktop();
    const folder = path.join(app.home, 'images');
    app.system.answers.push(folder, undefined, undefined);
    expect(await app.call('desktop.pick', { what: 'folder' })).toBe(folder);
    expect(await app.call('desktop.pick', { what: 'file' })).toBeUndefined();
    expect(await app.call('desktop.pickSavePath', { name: 'a.yaml' })).toBeUndefined();
    expect(app.system.dialogs).toMatchObject([
      { properties: expect.arrayContaining(['openDirectory']) },
      { properties: ['openFile'], defaultPath: app.home },
      {
        properties: expect.arrayContaining(['showOverwriteConfirmation']),
        defaultPath: path.join(app.home, 'a.yaml'),
      },
    ]);
  });

  it("tell the page a dropped file's path", async () => {
    const { bridge } = await desktop();
    expect(bridge.pathOf({ pathOnDisk: '/data/a.csv' })).toBe('/data/a.csv');
  });
});

describe('the page', () => {
  it('is sandboxed, and gets no navigation, windows, permissions or network', async () => {
    const { window, system, bridge } = await desktop();
    expect(window.options.webPreferences).toMatchObject({
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
    });
    expect(Object.keys(bridge).sort()).toEqual(['onEvent', 'pathOf', 'ready', 'request']);
    expect(emitPreventable(window.webContents, 'will-frame-navigate')).toBe(true);
    expect(window.webContents.openWindow({ url: 'about:blank' })).toEqual({ action: 'deny' });
    expect(await new Promise((answer) => system.requestPermission(window.webContents, 'media', answer))).toBe(
      false,
    );
    expect(system.checkPermission(window.webContents, 'media')).toBe(false);
    expect(system.spelling).toEqual({ enabled: false, languages: [] });
    expect(system.switches).toEqual({ 'host-resolver-rules': 'MAP * ~NOTFOUND', 'no-proxy-server': '' });
  });

  it("opens a link to the web in the user's browser, and no other kind of link", async () => {
    const { window, system } = await desktop();
    const urls = ['https://example.test/page', 'file:///etc/hosts', 'mailto:a@example.test'];
    for (const url of urls) expect(window.webContents.openWindow({ url })).toEqual({ action: 'deny' });
    expect(system.shown).toEqual([urls[0]]);
  });

  it.each([
    [false, 'http://localhost:5173/'],
    [true, 'htm-lab://app/'],
  ])("comes from Vite's server only in a clone (packaged: %s)", async (packaged, url) => {
    vi.stubEnv('ELECTRON_RENDERER_URL', 'http://localhost:5173');
    onTestFinished(() => vi.unstubAllEnvs());
    const app = await desktop({ packaged });
    expect(app.window.webContents.mainFrame.url).toBe(url);
    expect(await app.call('runs.list')).toEqual([]);
  });

  it('is served from the built window, and from nowhere else', async () => {
    const app = await desktop();
    const { url } = app.window.webContents.mainFrame;
    const html = await (await app.fetch(url)).text();
    expect(html).toContain("default-src 'none'");
    const script = await app.fetch(new URL(/src="([^"]+\.js)"/.exec(html)[1], url).href);
    expect(script.headers.get('Content-Type')).toContain('text/javascript');
    for (const outside of ['../main/cli.js', '%2e%2e/main/cli.js', '..%2fmain%2fcli.js', 'assets']) {
      expect((await app.fetch(url + outside)).status, outside).toBe(404);
    }
    expect((await app.fetch(url.replace('//app', '//other'))).status).toBe(404);
  });

  it('is the only sender that gets an answer', async () => {
    const { window, system } = await desktop();
    const [handle, ...otherChannels] = system.handlers.values();
    const sender = window.webContents;
    const frame = sender.mainFrame;
    const strangers = [
      { sender: {}, senderFrame: frame },
      { sender, senderFrame: null },
      { sender, senderFrame: { ...frame, parent: frame } },
      { sender, senderFrame: { ...frame, url: 'file:///report.html' } },
    ];
    expect(otherChannels).toEqual([]);
    expect(await handle({ sender, senderFrame: frame }, 'runs.list', {})).toEqual({ ok: true, value: [] });
    for (const event of strangers) expect(await handle(event, 'runs.list', {})).toMatchObject({ ok: false });
  });

  it('can be reloaded after a crash, and then gets what it missed', async () => {
    const app = await desktop();
    app.listen();
    await app.call('runs.list');
    const crashed = app.bridge;
    app.system.answers.push('Reload');
    app.window.webContents.emit('render-process-gone', {}, { reason: 'oom' });
    app.menuItem('Runs').click();
    await until(() => app.bridge !== crashed);
    const events = app.listen();
    expect(await until(() => events[0])).toEqual({ type: 'navigate', route: '/runs' });
  });
});

describe('the window', () => {
  it('comes back as it was left, in the chosen theme', async () => {
    const first = await desktop();
    const bounds = { x: 40, y: 30, width: 1100, height: 700 };
    Object.assign(first.window, { bounds, maximized: true });
    await first.call('settings.set', { theme: 'dark' });
    expect(first.electron.nativeTheme.themeSource).toBe('dark');
    const light = first.window.options.backgroundColor;
    await first.quit();

    const { window, electron } = await desktop({ home: first.home });
    expect(window).toMatchObject({ bounds, maximized: true });
    expect(electron.nativeTheme.themeSource).toBe('dark');
    expect(window.options.backgroundColor).not.toBe(light);
  });

  it('moves onto a screen that is still there', async () => {
    const first = await desktop();
    first.window.bounds = { x: 2500, y: -900, width: 1100, height: 1000 };
    await first.quit();
    const { window } = await desktop({
      home: first.home,
      workArea: { x: 0, y: 25, width: 1280, height: 695 },
    });
    expect(window.bounds).toEqual({ x: 180, y: 25, width: 1100, height: 695 });
  });

  it.each(['{"theme', 'null', '{"theme":3,"bounds":"wide"}'])(
    'opens although its stored files hold %s',
    async (text) => {
      const first = await desktop();
      await first.quit();
      for (const name of ['settings.json', 'window.json'])
        writeFileSync(path.join(first.home, 'app data', name), text);
      const app = await desktop({ home: first.home });
      expect(app.window.bounds).toEqual({ x: 280, y: 110, width: 1360, height: 860 });
      expect((await app.call('settings.get')).theme).toBe('system');
    },
  );
});
