/** Requests to it never leave the browser. On loopback a page is a secure context, as on the app's own scheme. */
const ORIGIN = 'http://127.0.0.1';

/** Makes a browser's page the stand-in's window: the app serves it, and it talks through the built preload. */
export async function showInPage(app, page) {
  const { bridge, window } = app;
  const pageUrl = window.webContents.mainFrame.url;
  await page.route('**/*', async (route) => {
    const response = await app.fetch(route.request().url().replace(`${ORIGIN}/`, pageUrl));
    const body = Buffer.from(await response.arrayBuffer());
    await route.fulfill({ status: response.status, headers: Object.fromEntries(response.headers), body });
  });
  await page.exposeFunction('callBridge', (method, ...args) => bridge[method](...args));
  await page.addInitScript(() => {
    globalThis.htmLab = {
      request: (name, input) => globalThis.callBridge('request', name, structuredClone(input)),
      ready: () => void globalThis.callBridge('ready'),
      onEvent: (listener) => (globalThis.onLabEvent = listener),
    };
  });
  // An event may be on its way when the page closes.
  bridge.onEvent((event) =>
    page.evaluate((sent) => globalThis.onLabEvent(sent), event).catch(() => undefined),
  );
  page.on('framenavigated', (frame) => window.webContents.emit('did-navigate-in-page', {}, frame.url()));
  await page.goto(`${ORIGIN}/`);
  window.webContents.executeJavaScript = (code) => page.evaluate(code);
}
