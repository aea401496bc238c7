import { NButton, useMessage } from 'naive-ui';
import { h } from 'vue';
import { useAction } from './use-action';

const UNDO_SHOWN_MS = 12_000;

/** Returns a function that says what was done, and offers for a while to take it back. */
export function useUndo() {
  const message = useMessage();
  const { act } = useAction();
  return (done: string, undo: () => unknown) => {
    const onClick = () => {
      notice.destroy();
      void act(undo);
    };
    const button = () =>
      h(NButton, { text: true, type: 'primary', style: 'margin-left: 12px', onClick }, () => 'Undo');
    const notice = message.info(() => [done, button()], { duration: UNDO_SHOWN_MS, keepAliveOnHover: true });
  };
}
