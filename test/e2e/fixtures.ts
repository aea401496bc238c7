import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { test as base, expect } from '@playwright/test';
import axe from 'axe-core';
import { runCommand, startServing } from '../support/built';

export { expect };

/** `lab` is browser mode in a scratch workspace, open in `page`. Any error in the console fails the test. */
export const test = base.extend({
  /** Most tests read the editor's YAML, which a new user finds folded away. */
  showsYaml: [true, { option: true }],
  lab: async ({ page, showsYaml }, use) => {
    const workspace = realpathSync(mkdtempSync(path.join(tmpdir(), 'htm lab é-')));
    let server = await startServing(workspace);
    const { origin, port } = new URL(server.url);
    const errors = [];
    let restarted = false;
    page.on('pageerror', (error) => errors.push(error.stack));
    page.on('console', (message) => {
      const expected = restarted && message.text().startsWith('WebSocket connection to');
      if (message.type() === 'error' && !expected) errors.push(message.text());
    });
    await page.goto(server.url);
    if (showsYaml) await page.evaluate(() => localStorage.setItem('showsYaml', 'true'));
    // A visit before the router has shown its first screen would be lost.
    await page.locator('[data-example]').first().waitFor();

    await use({
      workspace,
      visit: (route) => page.goto(`${origin}/#${route}`),
      /** The built command, in the workspace. */
      command: (...args) => runCommand(args, { cwd: workspace }),
      write(name, content) {
        mkdirSync(path.dirname(path.join(workspace, name)), { recursive: true });
        writeFileSync(path.join(workspace, name), content);
      },
      /** Uploads a file from the start screen: a path, or `{ name, buffer }`. */
      async open(file) {
        await page.getByRole('link', { name: 'Start' }).click();
        await page.getByRole('button', { name: 'Open file…' }).click();
        const chosen = typeof file === 'string' ? file : { mimeType: 'text/plain', ...file };
        await page.locator('input[type=file]').setInputFiles(chosen);
      },
      /** Drops files on the window: paths, or `{ name, buffer }`. */
      async drop(...files) {
        const contents = files
          .map((file) =>
            typeof file === 'string' ? { name: path.basename(file), buffer: readFileSync(file) } : file,
          )
          .map(({ name, buffer }) => [name, String(buffer)]);
        const dataTransfer = await page.evaluateHandle((all) => {
          const dragged = new DataTransfer();
          for (const [name, text] of all) dragged.items.add(new File([text], name));
          return dragged;
        }, contents);
        await page.dispatchEvent('main', 'drop', { dataTransfer });
      },
      /** Runs a kind's example to its end, and gives the run's folder. */
      async runExample(kind) {
        await page.getByRole('link', { name: 'Start' }).click();
        await page.locator(`[data-example=${kind}]`).getByRole('button', { name: /^Run/ }).click();
        return this.finished();
      },
      async finished() {
        await expect(page.locator('header .status')).toHaveText('Finished', { timeout: 120_000 });
        return path.join(workspace, 'runs', decodeURIComponent(page.url().split('/runs/')[1]));
      },
      /** Chooses an item from a button's menu, and gives the file that it saves. */
      async download(button, item) {
        const saving = page.waitForEvent('download');
        await button.click();
        await page.getByText(item, { exact: true }).locator('visible=true').last().click();
        return readFileSync(await (await saving).path());
      },
      async restart(signal, meanwhile) {
        restarted = true;
        await server.stop(signal);
        await meanwhile?.();
        server = await startServing(workspace, Number(port));
      },
      async expectAccessible() {
        if (!(await page.evaluate(() => 'axe' in window))) await page.evaluate(`${axe.source}; 0`);
        // Every rule runs. Describing the nodes that pass would take longer than checking them.
        const violations = await page.evaluate(
          async () => (await window.axe.run({ resultTypes: ['violations'] })).violations,
        );
        const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
        expect(
          serious.flatMap(({ id, nodes }) =>
            nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`),
          ),
        ).toEqual([]);
      },
    });

    await page.close();
    await server.stop();
    rmSync(workspace, { recursive: true, force: true });
    expect(errors).toEqual([]);
  },
});
