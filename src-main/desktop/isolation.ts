import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { app, protocol, session } from 'electron';

const SCHEME = 'htm-lab';
/** The page has a scheme of its own, because one from `file:` could read any file. */
export const PAGE_URL = `${SCHEME}://app/`;

const CONTENT_TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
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
  app.commandLine.appendSwitch('host-resolver-rules', 'MAP * ~NOTFOUND');
  app.commandLine.appendSwitch('no-proxy-server');
  app.on('web-contents-created', (_event, contents) => {
    contents.on('will-frame-navigate', (navigation) => navigation.preventDefault());
    contents.setWindowOpenHandler(() => ({ action: 'deny' }));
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
