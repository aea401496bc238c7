import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, release, tmpdir, totalmem } from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { app, type WebContents } from 'electron';
import { version } from '../../package.json';
import { formatBytes } from '../common/format';
import type { Reply } from '../lab/api';
import type { Lab } from '../lab/lab';
import { describeFailure } from '../runner/failure';
import type { RunRecord } from '../runs/run-record';
import type { MainWindow } from './main-window';
import { isSandboxed } from './sandbox';

const LIMIT_SECONDS = 180;
const POLL_MS = 100;
const VERDICTS = {
  passed: { code: 0, text: 'The self-check passed.' },
  failed: { code: 1, text: 'The self-check failed.' },
  unsandboxed: { code: 3, text: "HTM Lab works, but without Chromium's sandbox." },
};

function describeSystem(): string[] {
  const { electron, chrome, node } = process.versions;
  const { APPIMAGE, XDG_CURRENT_DESKTOP, XDG_SESSION_TYPE } = process.env;
  const desktop = [XDG_CURRENT_DESKTOP, XDG_SESSION_TYPE].filter(Boolean);
  return [
    `HTM Lab ${version}, ${APPIMAGE ? 'as an AppImage' : app.isPackaged ? 'installed' : 'from a clone'}`,
    `Electron ${electron}, Chromium ${chrome}, Node.js ${node}`,
    [`${process.platform} ${release()}`, process.arch, ...desktop].join(', '),
    `${availableParallelism()} cores, ${formatBytes(totalmem())} of memory`,
  ];
}

async function untilShown(page: WebContents, selector: string): Promise<void> {
  const isShown = `document.querySelector(${JSON.stringify(selector)}) !== null`;
  while (!(await page.executeJavaScript(isShown))) await sleep(POLL_MS);
}

/** Asks from inside the page, so that the preload and the channel are checked too. */
async function requestFrom(page: WebContents, name: string, input: object): Promise<unknown> {
  const reply: Reply = await page.executeJavaScript(`htmLab.request(...${JSON.stringify([name, input])})`);
  if (!reply.ok) throw new Error(`${name}: ${reply.message}`);
  return reply.value;
}

/**
 * `--self-check`: opens the window, runs an example, reports and exits. It keeps its settings and workspace in a
 * temporary folder, so it changes nothing of the user's and can run beside an open app. Make it before `ready`.
 */
export class SelfCheck {
  private readonly folder = mkdtempSync(path.join(tmpdir(), 'htm-lab-check-'));
  readonly workspace = path.join(this.folder, 'workspace');
  private readonly lines = describeSystem();
  private step = 'The app starts';
  private lab?: Lab;
  private ended = false;
  private readonly limit = setTimeout(
    () => this.fail(`It took over ${LIMIT_SECONDS} seconds.`),
    LIMIT_SECONDS * 1000,
  );

  /** The report is printed, and also written to `reportFile`. */
  constructor(private readonly reportFile?: string) {
    app.setPath('userData', this.folder);
    app.on('before-quit', (event) => {
      event.preventDefault();
      this.fail('The app was told to quit.');
    });
  }

  /** Call it in place of `window.open`. */
  async run(window: MainWindow, lab: Lab): Promise<void> {
    this.lab = lab;
    this.next('The window opens');
    const opened = window.open();
    const page = opened.webContents;
    opened.on('closed', () => this.fail('The window was closed.'));
    page.on('preload-error', (_event, _file, error) => this.fail(error));
    page.on('render-process-gone', (_event, { reason }) => this.fail(`The page's process ended: ${reason}.`));
    page.on('console-message', ({ level, message }) => {
      if (level === 'error') this.lines.push(`The page logged: ${message}`);
    });
    await untilShown(page, 'nav');

    this.next('An example runs');
    const ending = new Promise<RunRecord>((resolve) =>
      lab.events.listen((event) => event.type === 'run-ended' && resolve(event.record)),
    );
    const text = await requestFrom(page, 'config.example', { kind: 'forecast' });
    const id = String(await requestFrom(page, 'config.run', { text }));
    const { status, error } = await ending;
    if (status !== 'finished') return this.fail(error ?? `The run was ${status}.`);

    this.next('Its charts are drawn');
    window.ask({ type: 'navigate', route: `/runs/${encodeURIComponent(id)}` });
    await untilShown(page, 'canvas');

    this.next('The sandbox is on');
    if (isSandboxed(page)) await this.end('passed', `ok: ${this.step}`);
    else await this.end('unsandboxed', `FAILED: ${this.step}`);
  }

  fail(error: unknown): void {
    const { message, stack } = describeFailure(error);
    void this.end('failed', `FAILED: ${this.step}. ${stack ?? message}`);
  }

  private next(step: string): void {
    this.lines.push(`ok: ${this.step}`);
    this.step = step;
  }

  private async end(verdict: keyof typeof VERDICTS, lastStep: string): Promise<void> {
    if (this.ended) return;
    this.ended = true;
    clearTimeout(this.limit);
    let { code } = VERDICTS[verdict];
    let report = [...this.lines, lastStep, VERDICTS[verdict].text, ''].join('\n');
    try {
      if (this.reportFile) writeFileSync(this.reportFile, report);
    } catch (error) {
      report += `The report was not saved. ${describeFailure(error).message}\n`;
      code = VERDICTS.failed.code;
    }
    await new Promise((written) => process.stdout.write(report, written));
    try {
      // A run that hangs must not keep the check from ending.
      await Promise.race([this.lab?.close(), sleep(5000, undefined, { ref: false })]);
      rmSync(this.folder, { recursive: true, force: true });
    } catch {
      // On Windows, Chromium still holds some of its files.
    }
    app.exit(code);
  }
}
