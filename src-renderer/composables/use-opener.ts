import { useRouter } from 'vue-router';
import { call } from '../lab/client';
import { pickPath } from '../lab/files';
import { runRoute } from '../router';
import { useApp } from '../stores/app';
import { useDrafts, type DraftContent } from '../stores/drafts';

/** The ways into an experiment or a run. */
export function useOpener() {
  const router = useRouter();
  const app = useApp();
  const drafts = useDrafts();

  async function edit(draft: DraftContent): Promise<void> {
    await router.push(`/experiments/${await drafts.add(draft)}`);
  }

  async function open(path: string | undefined): Promise<void> {
    if (path === undefined) return;
    const opened = await call('files.open', { path });
    await ('runId' in opened ? router.push(runRoute(opened.runId)) : edit(opened.draft));
  }

  return {
    edit,
    open,
    editCopy: async (id: string) => edit({ text: await call('runs.text', { id, file: 'config.yaml' }) }),
    pickAndOpen: async (what: 'file' | 'folder') => open(await pickPath(what)),
    startBlank: () => edit({ text: `kind: ${app.kinds[0]?.name ?? ''}\n` }),
    run: async (text: string, path?: string) =>
      router.push(runRoute(await call('config.run', { text, path }))),
  };
}
