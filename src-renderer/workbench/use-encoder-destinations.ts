import { computed } from 'vue';
import { useRouter } from 'vue-router';
import { stringify } from 'yaml';
import { valueAt } from '../../src-main/common/key-paths';
import type { MenuItem } from '../components/MenuButton.vue';
import { useOpener } from '../composables/use-opener';
import { useUndo } from '../composables/use-undo';
import { draftTitle } from '../editor/draft-title';
import { readYaml, withValue } from '../editor/yaml-edits';
import { call } from '../lab/client';
import type { OutputOf } from '../lab/types';
import { useApp } from '../stores/app';
import { useDrafts, type DraftContent } from '../stores/drafts';

type Choices = OutputOf<'workbench.start'>['encoders'];

/** The column that the playground's encoders start with. */
const STAND_IN_FIELD = 'value';

/** Two encoders with the same role would say the same thing twice. */
function roleOf(encoder: unknown, choices: Choices): string {
  const choice = choices.find(({ type }) => type === valueAt(encoder, ['type']));
  const field = valueAt(encoder, ['field']) ?? choice?.schema.properties?.field.default;
  if (choice?.input === 'time') return choice.input;
  return `${choice?.input === 'change' ? 'change' : 'level'} of ${String(field)}`;
}

/** The draft's other encoders stay, also those that were chosen automatically. */
async function withEncoder(
  { text, path }: DraftContent,
  settings: unknown,
  choices: Choices,
): Promise<string> {
  const config = (await call('config.check', { text, path })).plan?.config ?? readYaml(text);
  const field = valueAt(config, ['field']);
  const standsIn = valueAt(settings, ['field']) === STAND_IN_FIELD && typeof field === 'string';
  const encoder = standsIn ? Object.assign({}, settings, { field }) : settings;
  const present: unknown[] = [
    valueAt(readYaml(text), ['encoders']) ?? valueAt(config, ['encoders']) ?? [],
  ].flat();
  const rival = present.findIndex((other) => roleOf(other, choices) === roleOf(encoder, choices));
  return withValue(text, ['encoders'], rival < 0 ? [...present, encoder] : present.with(rival, encoder));
}

/** The experiments that can take an encoder's settings: the open ones, and a new one of each kind. */
export function useEncoderDestinations(settings: () => unknown, choices: Choices) {
  const app = useApp();
  const drafts = useDrafts();
  const opener = useOpener();
  const router = useRouter();
  const offerUndo = useUndo();

  async function copyInto(id: string, draft: DraftContent): Promise<void> {
    drafts.change(id, { text: await withEncoder(draft, settings(), choices) });
    offerUndo('The encoder is copied.', () => drafts.change(id, { text: draft.text }));
    await router.push(`/experiments/${id}`);
  }

  return computed((): MenuItem[] => {
    const kinds = app.kinds.filter(({ schema }) => schema.properties?.encoders);
    const open = drafts.newestFirst.filter(([, { text }]) =>
      kinds.some(({ name }) => name === valueAt(readYaml(text), ['kind'])),
    );
    return [
      ...open.map(([id, draft]) => ({
        label: `Open: ${draftTitle(draft)}`,
        action: () => copyInto(id, draft),
      })),
      ...kinds.map(({ name, title }) => ({
        label: `New: ${title}`,
        action: () => opener.edit({ text: stringify({ kind: name, encoders: [settings()] }) }),
      })),
    ];
  });
}
