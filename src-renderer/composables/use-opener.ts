import { useMessage } from 'naive-ui';
import { shallowRef } from 'vue';
import { useRouter } from 'vue-router';
import { withValue } from '../editor/yaml-edits';
import { call } from '../lab/client';
import { baseName, pickPath } from '../lab/files';
import { runRoute } from '../router';
import { useApp } from '../stores/app';
import { useDrafts, type DraftContent } from '../stores/drafts';

/** Set while the editor shows a config that asks for data. A data file that is opened then goes into that config. */
export const takeData = shallowRef<(file: string) => void>();

/** The ways into an experiment or a run. */
export function useOpener() {
  const router = useRouter();
  const message = useMessage();
  const app = useApp();
  const drafts = useDrafts();

  async function edit(draft: DraftContent): Promise<void> {
    await router.push(`/experiments/${await drafts.add(draft)}`);
  }

  /** A config and a data file make one experiment. Of any other files, the first is opened. */
  async function openAll(paths: string[]): Promise<void> {
    const opened = [];
    for (const path of paths) opened.push(await call('files.open', { path }));
    const experiments = opened.filter((each) => 'draft' in each);
    const config = experiments.find(({ dataFile }) => !dataFile)?.draft;
    const data = experiments.find(({ dataFile }) => dataFile)?.dataFile;
    const [first] = opened;
    if (config && data) await edit({ ...config, text: withValue(config.text, ['data'], data) });
    else if (data && takeData.value) takeData.value(data);
    else if (first) await ('runId' in first ? router.push(runRoute(first.runId)) : edit(first.draft));
    if (paths.length > (config && data ? 2 : 1))
      message.info(
        `Opened ${baseName(data ?? paths[0])}. The others are under Recent files, on the start screen.`,
      );
  }

  const open = (path: string | undefined) => openAll(path === undefined ? [] : [path]);

  return {
    edit,
    open,
    openAll,
    /** `change` edits the copy's text before it is shown. */
    editCopy: async (id: string, change = (text: string) => text) =>
      edit({ text: change(await call('config.ofRun', { id })), copyOf: id }),
    pickAndOpen: async (what: 'file' | 'folder') => open(await pickPath(what)),
    startBlank: () => edit({ text: `kind: ${app.kinds[0]?.name ?? ''}\n` }),
    async run(text: string, { path, importedFrom, copyOf }: Partial<DraftContent> = {}): Promise<void> {
      await router.push(runRoute(await call('config.run', { text, path, importedFrom, copyOf })));
    },
  };
}
