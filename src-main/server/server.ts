import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import sirv from 'sirv';
import { WebSocketServer } from 'ws';
import { describeFailure } from '../runner/failure';
import { InputError } from '../common/errors';
import { createDispatcher } from '../lab/api';
import type { Lab } from '../lab/lab';
import { viewRequestSchema } from '../lab/request';
import { exportAsFile } from '../lab/requests/exports';
import { fileStorage } from '../lab/settings';
import { PRIVATE_FOLDER } from '../lab/workspace';
import { isWhole } from '../reports/export-run';
import { errorCode } from '../runs/atomic-write';
import { Guard } from './guard';
import { serveSocket } from './socket';
import { receiveUpload } from './upload';

const HOST = '127.0.0.1';
const MAX_MESSAGE_BYTES = 32 * 2 ** 20;
const HEADERS = {
  'Content-Security-Policy': "frame-ancestors 'none'",
  'X-Content-Type-Options': 'nosniff',
  'Referrer-Policy': 'same-origin',
  'Cache-Control': 'no-cache',
};

interface RunningServer {
  /** With the token. */
  url: string;
  close(): Promise<void>;
}

function answer(response: ServerResponse, status: number, text: string): void {
  response.writeHead(status, { 'Content-Type': 'text/plain; charset=utf-8' }).end(text);
}

const urlOf = ({ url = '/' }: IncomingMessage) =>
  URL.parse(`http://${HOST}${url}`) ?? new URL(`http://${HOST}`);

/** A download that need not fit in memory. */
async function sendExport(lab: Lab, { searchParams }: URL, response: ServerResponse): Promise<void> {
  const [id, format] = ['id', 'format'].map((key) => searchParams.get(key) ?? '');
  const view = viewRequestSchema.parse(JSON.parse(searchParams.get('view') ?? '{"controls":{}}'));
  const { name, content } = await exportAsFile(lab, id, format, view);
  response.writeHead(200, {
    'Content-Type': 'application/octet-stream',
    'Content-Disposition': `attachment; filename="${encodeURIComponent(name)}"`,
  });
  await pipeline(isWhole(content) ? [content] : content, response);
}

/** Browser mode: the same window and the same requests, on loopback. */
export async function startServer(lab: Lab, port: number): Promise<RunningServer> {
  const guard = new Guard(fileStorage(path.join(lab.workspace.folder(PRIVATE_FOLDER), 'sessions.json')));
  const serveWindow = sirv(path.join(lab.options.entryFolder, '..', 'renderer'), { etag: true });
  const dispatch = createDispatcher(lab);
  const sockets = new WebSocketServer({ noServer: true, maxPayload: MAX_MESSAGE_BYTES });

  async function handle(request: IncomingMessage, response: ServerResponse): Promise<void> {
    for (const [name, value] of Object.entries(HEADERS)) response.setHeader(name, value);
    if (!guard.isSameSite(request)) return answer(response, 403, 'HTM Lab answers only its own page.');
    const url = urlOf(request);
    if (!guard.hasSession(request)) {
      if (!guard.hasToken(url))
        return answer(response, 401, 'Open the address that "htm-lab serve" printed.');
      response.setHeader('Set-Cookie', guard.startSession(request));
    }
    if (request.method === 'POST' && url.pathname === '/upload') {
      return answer(response, 200, await receiveUpload(request, url, lab.workspace));
    }
    if (request.method === 'GET' && url.pathname === '/export') return sendExport(lab, url, response);
    serveWindow(request, response);
  }

  const server = createServer({ requestTimeout: 0 }, (request, response) => {
    handle(request, response).catch((error: unknown) =>
      // A download that is cut off shows as failed.
      response.headersSent ? response.destroy() : answer(response, 400, describeFailure(error).message),
    );
  });
  server.on('upgrade', (request, socket, head) => {
    socket.on('error', () => socket.destroy());
    if (guard.isSameSite(request) && (guard.hasSession(request) || guard.hasToken(urlOf(request)))) {
      sockets.handleUpgrade(request, socket, head, (client) => serveSocket(client, dispatch, lab.events));
    } else {
      socket.end('HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n');
    }
  });

  await once(server.listen(port, HOST), 'listening').catch((error: unknown) => {
    if (!['EADDRINUSE', 'EACCES'].includes(errorCode(error) ?? '')) throw error;
    throw new InputError(`Port ${port} is taken. Name another with --port, or 0 for any free one.`);
  });
  return {
    url: `http://${HOST}:${(server.address() as AddressInfo).port}/?token=${guard.token}`,
    async close() {
      for (const client of sockets.clients) client.terminate();
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };
}
