import { signal } from '@preact/signals';

export const notificationPermission = signal<NotificationPermission | 'unsupported'>(
  isSecureContext && 'Notification' in window ? Notification.permission : 'unsupported',
);

export async function allowNotifications() {
  notificationPermission.value = await Notification.requestPermission();
}

const shown = new Map<string, Promise<() => void>>();

/** Shows a notification, and gives a way to close it. */
async function show(tag: string, { title, body }: Message): Promise<() => void> {
  const options = { tag, body, icon: '/icon.svg', requireInteraction: true };
  try {
    const notification = new Notification(title, options);
    notification.onclick = () => window.focus();
    return () => notification.close();
  } catch {
    // Android has notifications only through a service worker.
    await navigator.serviceWorker.register('/notifications.js');
    const worker = await navigator.serviceWorker.ready;
    await worker.showNotification(title, options);
    return () => void worker.getNotifications({ tag }).then((found) => found.forEach((notification) => notification.close()));
  }
}

export interface Message {
  title: string;
  body: string;
}

/** Shows each message once, and withdraws those that are no longer wanted. */
export function notifyOf(wanted: Map<string, Message>) {
  for (const [tag, closer] of shown) {
    if (wanted.has(tag)) continue;
    shown.delete(tag);
    void closer.then((close) => close());
  }
  if (notificationPermission.value !== 'granted') return;
  for (const [tag, message] of wanted) {
    if (!shown.has(tag))
      shown.set(
        tag,
        show(tag, message).catch(() => () => {}),
      );
  }
}
