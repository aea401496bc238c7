import { createRequire, register } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { projectRoot } from '../../support/prerequisites';
import { standInElectron } from './electron';

register('./module-hooks.js', import.meta.url);
const require = createRequire(import.meta.url);
const nativeImport = require('./native-import.cjs');
// electron-store listens for the end of the process once in every launch.
process.setMaxListeners(0);
let launches = 0;

const flatten = (items) => items.flatMap((item) => [item, ...flatten(item.submenu ?? [])]);

/** Starts the built desktop app on the stand-in. Its settings and workspace lie in `home`. */
export async function launchDesktop(
  home,
  { args = [], appFolder = projectRoot, beforeReady, ...options } = {},
) {
  const { electron, system } = standInElectron({ userData: path.join(home, 'app data'), args, ...options });
  const workspace = path.join(home, 'workspace');
  const main = pathToFileURL(path.join(appFolder, require(path.join(appFolder, 'package.json')).main));
  const { argv } = process;
  globalThis.standInElectron = electron;
  process.argv = ['htm-lab', `--workspace=${workspace}`, ...args];
  try {
    await nativeImport(`${main}?launch=${++launches}`);
    beforeReady?.(electron.app, system);
    system.becomeReady();
    await new Promise(setImmediate);
  } finally {
    process.argv = argv;
  }

  return {
    electron,
    system,
    workspace,
    get window() {
      return system.windows[0];
    },
    /** `window.htmLab`, as the page sees it. */
    get bridge() {
      return this.window.webContents.page.htmLab;
    },
    async call(name, input = {}) {
      const reply = await this.bridge.request(name, input);
      if (!reply.ok) throw new Error(reply.message);
      return reply.value;
    },
    /** Does what the page does once it is up, and gives the list that its events arrive in. */
    listen() {
      const events = [];
      this.bridge.onEvent((event) => events.push(event));
      this.bridge.ready();
      return events;
    },
    fetch: (url) => system.schemes.get(new URL(url).protocol)({ url }),
    menuItem: (name) => flatten(system.menu).find(({ label, role }) => label === name || role === name),
    menuItems: () => flatten(system.menu),
    quit() {
      system.answers = ['Interrupt and Quit'];
      if (system.exitCode === undefined) electron.app.quit();
      return system.exited;
    },
  };
}
