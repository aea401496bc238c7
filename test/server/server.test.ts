import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { request } from 'node:http';
import path from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { WebSocket } from 'ws';
import { startServer } from '../../src-main/server/server';
import { testLab } from '../support/test-lab';

async function serving() {
  const { lab, root, run } = testLab();
  const server = await startServer(lab, 0);
  onTestFinished(() => server.close());
  const { origin, search, hostname, port } = new URL(server.url);

  async function send(target, headers = {}, body) {
    const sent = request({ hostname, port, path: target, headers, method: body ? 'POST' : 'GET' }).end(body);
    const [response] = await once(sent, 'response');
    return {
      status: response.statusCode,
      headers: response.headers,
      text: (await response.toArray()).join(''),
    };
  }

  function opens(query, headers) {
    const socket = new WebSocket(`ws://${hostname}:${port}/socket${query}`, { headers });
    return once(socket, 'open').then(
      () => true,
      () => false,
    );
  }

  return { lab, root, run, origin, token: search, hostname, port, send, opens };
}

it('listens on loopback, and asks for its token', async () => {
  const { hostname, token, send, opens, origin } = await serving();
  expect(hostname).toBe('127.0.0.1');
  for (const query of ['', '?token=', '?token=wrong']) {
    expect((await send(`/${query}`)).status).toBe(401);
    expect((await send(`/upload${query}`, {}, 'a')).status).toBe(401);
    expect(await opens(query, { origin })).toBe(false);
  }
  const page = await send(`/${token}`);
  expect(page.text).toContain('<title>HTM Lab</title>');
  expect(page.headers['set-cookie'][0]).toMatch(/HttpOnly; SameSite=Strict/);
  expect(await opens('', { origin, cookie: page.headers['set-cookie'][0].split(';')[0] })).toBe(true);
});

it('refuses another origin or host, token or not', async () => {
  const { token, send, opens, port } = await serving();
  for (const headers of [
    { origin: 'http://site.test' },
    { origin: 'http://127.0.0.1:1' },
    { origin: 'null' },
    { host: `site.test:${port}` },
  ]) {
    expect((await send(`/${token}`, headers)).status).toBe(403);
    expect(await opens(token, headers)).toBe(false);
  }
});

it('serves nothing but the window', async () => {
  const { token, send } = await serving();
  for (const target of ['/../main/cli.js', '/%2e%2e/main/cli.js', '/..%2f..%2fpackage.json']) {
    expect((await send(target + token)).status).toBe(404);
  }
});

it('keeps an upload inside the workspace, whatever its name, and never replaces one', async () => {
  const { token, send, root } = await serving();
  const upload = async (name, content = 'a,b', more = {}) =>
    (await send(`/upload${token}&${new URLSearchParams({ batch: '../b', name, ...more })}`, {}, content))
      .text;
  const inData = (...parts) => path.join(root, 'data', ...parts);
  expect(await upload('..\\<é>.csv')).toBe(inData('__é_.csv'));
  expect(await upload('../../x.csv')).toBe(inData('file'));
  expect(await upload('../../x.csv')).toBe(inData('file'));
  await upload('../y.csv', 'y', { more: '' });
  expect(await upload('../../x.csv', 'other')).toBe(inData('file (2)'));
  expect(readFileSync(inData('file', 'file', 'x.csv'), 'utf8')).toBe('a,b');
  expect(readFileSync(inData('file (2)', 'y.csv'), 'utf8')).toBe('y');
  const places = [
    await upload('a.csv.gz', '1'),
    await upload('a.csv.gz', '2'),
    await upload('a.csv.gz', '1'),
  ];
  expect(places).toEqual([inData('a.csv.gz'), inData('a (2).csv.gz'), inData('a.csv.gz')]);
});

it('names a port that is taken', async () => {
  const { lab, port } = await serving();
  await expect(startServer(lab, Number(port))).rejects.toThrow(`Port ${port} is taken`);
});

it('sends results as a download, to its own page alone', async () => {
  const { run, send, token } = await serving();
  const { id, folder } = await run({ kind: 'evidence', name: 'Three', num_objects: 3 });
  expect((await send(`/export?id=${id}&format=csv`)).status).toBe(401);
  const { headers, text } = await send(`/export${token}&id=${id}&format=csv`);
  expect(headers['content-disposition']).toBe('attachment; filename="three.csv"');
  expect(text).toBe(folder.readText('results.csv'));
  expect((await send(`/export${token}&id=absent&format=csv`)).status).toBe(400);
});
