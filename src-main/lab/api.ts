import '../experiments';
import { describeFailure } from '../runner/failure';
import type { Lab } from './lab';
import { LiveExample } from './live-example';
import type { Request } from './request';
import { appRequests } from './requests/app';
import { compareRequests } from './requests/compare';
import { configRequests } from './requests/configs';
import { exportRequests } from './requests/exports';
import { fileRequests } from './requests/files';
import { inspectorRequests } from './requests/inspector';
import { liveRequests } from './requests/live';
import { runRequests } from './requests/runs';
import { workbenchRequests } from './requests/workbench';

function allRequests(lab: Lab) {
  const liveExample = new LiveExample(lab);
  return {
    ...appRequests(lab),
    ...fileRequests(lab),
    ...configRequests(lab),
    ...runRequests(lab, liveExample),
    ...liveRequests(lab, liveExample),
    ...exportRequests(lab),
    ...compareRequests(lab),
    ...inspectorRequests(lab),
    ...workbenchRequests(lab),
  };
}

type Requests = ReturnType<typeof allRequests>;
export type RequestName = keyof Requests;
export type InputOf<Name extends RequestName> = NonNullable<Requests[Name]['input']>;
export type OutputOf<Name extends RequestName> = Awaited<ReturnType<Requests[Name]['handle']>>;

/** A failure is a value, because errors lose their fields on the way to the window. */
export type Reply = { ok: true; value: unknown } | { ok: false; message: string };
export type Dispatcher = (name: unknown, input: unknown) => Promise<Reply>;

/** The one way in, for Electron's IPC and the WebSocket alike. It never rejects. */
export function createDispatcher(lab: Lab): Dispatcher {
  const requests = new Map<unknown, Request<unknown, unknown>>(Object.entries(allRequests(lab)));
  return async (name, input) => {
    const found = requests.get(name);
    if (!found) return { ok: false, message: 'There is no such request.' };
    try {
      return { ok: true, value: await found.handle(input) };
    } catch (error) {
      const { message, stack } = describeFailure(error);
      if (stack) console.error(stack);
      return { ok: false, message };
    }
  };
}
