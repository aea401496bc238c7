import { useMessage } from 'naive-ui';
import { ref } from 'vue';
import { messageOf } from '../lab/client';

const ERROR_SHOWN_MS = 10_000;

/** Runs what the user asked for, and shows why if it fails. `busy` holds the label of the action under way. */
export function useAction() {
  const message = useMessage();
  const busy = ref<string>();

  async function act(action: () => unknown, label = ''): Promise<void> {
    busy.value = label;
    try {
      await action();
    } catch (error) {
      message.error(messageOf(error), { duration: ERROR_SHOWN_MS, closable: true, keepAliveOnHover: true });
    } finally {
      busy.value = undefined;
    }
  }

  return { act, busy };
}
