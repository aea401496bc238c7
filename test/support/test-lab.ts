import { onTestFinished } from 'vitest';
import { createDispatcher } from '../../src-main/lab/api';
import { Lab } from '../../src-main/lab/lab';
import { entryFolder } from './built';
import { scratchFolder } from './scratch';

/** A lab in a scratch workspace, with the built worker. `ask` makes a request as the window would. */
export function testLab(options = {}) {
  const lab = new Lab({ entryFolder, workspace: scratchFolder(), confined: true, ...options });
  onTestFinished(() => lab.close());
  const dispatch = createDispatcher(lab);

  async function ask(name, input = {}) {
    const reply = structuredClone(await dispatch(name, structuredClone(input)));
    if (!reply.ok) throw new Error(reply.message);
    return reply.value;
  }

  async function ended(id) {
    await lab.jobs.find(lab.catalogue.folder(id))?.ended;
    return (await ask('runs.get', { id })).record;
  }

  async function run(config) {
    const id = await ask('config.run', { text: JSON.stringify(config) });
    return { id, record: await ended(id), folder: lab.catalogue.folder(id) };
  }

  return { lab, root: lab.workspace.root, ask, ended, run };
}
