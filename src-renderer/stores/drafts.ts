import { defineStore } from 'pinia';
import { computed, reactive, ref } from 'vue';
import type { Draft } from '../lab/types';
import { call } from '../lab/client';

export type DraftContent = Omit<Draft, 'changedAt'>;

const STORE_AFTER_MS = 200;

export const hasUnsavedEdits = ({ text, savedText, untouched }: Draft) => !untouched && text !== savedText;

/** The experiments open in the editor. Each edit is stored, so that a restart loses nothing. */
export const useDrafts = defineStore('drafts', () => {
  const byId = reactive(new Map<string, Draft>());
  const loaded = ref(false);
  const timers = new Map<string, ReturnType<typeof setTimeout>>();

  const loading = call('drafts.list', {})
    .then((stored) => Object.entries(stored).forEach(([id, draft]) => byId.set(id, draft)))
    .finally(() => (loaded.value = true));

  function store(id: string): void {
    clearTimeout(timers.get(id));
    timers.delete(id);
    // A failure leaves the draft in the window, and the next edit tries again.
    call('drafts.put', { id, draft: byId.get(id) }).catch(() => undefined);
  }
  window.addEventListener('beforeunload', () => [...timers.keys()].forEach(store));

  function change(id: string, changes: Partial<DraftContent>): void {
    byId.set(id, { text: '', ...byId.get(id), untouched: false, ...changes, changedAt: Date.now() });
    if (!timers.has(id)) timers.set(id, setTimeout(store, STORE_AFTER_MS, id));
  }

  /**
   * Returns the draft's id. The same text from the same file is not opened twice. The other drafts go, unless they
   * hold edits or are `kept`.
   */
  async function add(content: DraftContent, kept: ReadonlySet<string> = new Set()): Promise<string> {
    await loading;
    const twin = [...byId].find(([, draft]) => draft.text === content.text && draft.path === content.path);
    const id = twin?.[0] ?? crypto.randomUUID().slice(0, 8);
    for (const [other, draft] of byId)
      if (other !== id && !kept.has(other) && !hasUnsavedEdits(draft)) discard(other);
    change(id, { copyOf: undefined, ...content, untouched: twin ? twin[1].untouched : true });
    return id;
  }

  function discard(id: string): void {
    byId.delete(id);
    store(id);
  }

  const newestFirst = computed(() => [...byId].sort(([, a], [, b]) => b.changedAt - a.changedAt));
  return { byId, loaded, newestFirst, add, change, discard };
});
