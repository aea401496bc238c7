import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { app, protocol, session, shell } from 'electron';

const SCHEME = 'htm-lab';
/** Vite's server, under `npm run dev:desktop`. */
const DEV_SERVER = app.isPackaged
  ? undefined
  : /^http:\/\/localhost:\d+$/.exec(process.env.ELECTRON_RENDERER_URL ?? '')?.[0];
/** The page has a scheme of its own, because one from `file:` could read any file. */
export const PAGE_URL = `${DEV_SERVER ?? `${SCHEME}://app`}/`;

const CONTENT_TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.png': 'image/png',
  '.jpg': 'image/jpeg',
  '.gif': 'image/gif',
  '.webp': 'image/webp',
  '.svg': 'image/svg+xml',
  '.woff2': 'font/woff2',
};

async function servePage(folder: string, url: string): Promise<Response> {
  // Parsing has resolved every "..", and the path is not decoded: built files have plain names.
  const file = path.join(folder, new URL(url).pathname.replace(/\/$/, '/index.html'));
  const content = url.startsWith(PAGE_URL) && (await readFile(file).catch(() => undefined));
  if (!content) return new Response(null, { status: 404 });
  const type = CONTENT_TYPES[path.extname(file)] ?? 'application/octet-stream';
  return new Response(new Uint8Array(content), { headers: { 'Content-Type': type } });
}

/** Keeps Chromium on our page and off the network. Redis is reached by Node, which this leaves alone. Call it before `ready`. */
export function prepareIsolation(): void {
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges: { standard: true, secure: true } }]);
  app.commandLine.appendSwitch(
    'host-resolver-rules',
    `MAP * ~NOTFOUND${DEV_SERVER ? ', EXCLUDE localhost' : ''}`,
  );
  app.commandLine.appendSwitch('no-proxy-server');
  app.on('web-contents-created', (_event, contents) => {
    contents.on('will-frame-navigate', (navigation) => {
      const isHotReload = DEV_SERVER && navigation.url.startsWith(PAGE_URL);
      if (!isHotReload) navigation.preventDefault();
    });
    contents.setWindowOpenHandler(({ url }) => {
      // The manual's links to the web open in the user's browser. Any other scheme could start a program.
      if (url.startsWith('https://')) shell.openExternal(url).catch(console.error);
      return { action: 'deny' };
    });
  });
}

/** Serves the built window, and refuses it everything else. */
export function isolateSession(rendererFolder: string): void {
  const { defaultSession } = session;
  protocol.handle(SCHEME, ({ url }) => servePage(rendererFolder, url));
  defaultSession.setPermissionRequestHandler((_contents, _permission, answer) => answer(false));
  defaultSession.setPermissionCheckHandler(() => false);
  // With a language, Chromium downloads its dictionary even while the checker is off.
  defaultSession.setSpellCheckerLanguages([]);
  defaultSession.setSpellCheckerEnabled(false);
}
