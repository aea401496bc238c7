import { NButton, useMessage } from 'naive-ui';
import { h } from 'vue';
import { useRouter } from 'vue-router';
import { desktop, onLabEvent } from '../lab/client';

const SHOWN_MS = 9000;

/** Shows the alerts of live runs on any screen. The desktop's own process notifies the system; a browser may too. */
export function useAlertNotices(): void {
  const message = useMessage();
  const router = useRouter();

  onLabEvent((event) => {
    if (event.type !== 'live-alert') return;
    const open = () => {
      notice.destroy();
      void router.push(event.route);
    };
    const button = () =>
      h(NButton, { size: 'tiny', style: 'margin-left: 12px', onClick: open }, () => 'Open alert');
    const notice = message.warning(() => [`${event.title}: ${event.text}`, button()], {
      duration: SHOWN_MS,
      closable: true,
      keepAliveOnHover: true,
    });
    if (desktop || document.hasFocus() || window.Notification?.permission !== 'granted') return;
    new Notification(event.title, { body: event.text, tag: event.id }).onclick = () => {
      window.focus();
      open();
    };
  });
}

/** Call it from the click that starts a live run. */
export function askToNotify(): void {
  if (!desktop && window.Notification?.permission === 'default') void Notification.requestPermission();
}
