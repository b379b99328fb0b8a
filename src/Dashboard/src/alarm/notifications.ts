import { signal } from '@preact/signals';

export interface Message {
  key: string;
  title: string;
  body: string;
}

type Close = () => void;

const isSupported = isSecureContext && 'Notification' in window;

export const notificationPermission = signal<NotificationPermission | 'unsupported'>(isSupported ? Notification.permission : 'unsupported');

export async function allowNotifications() {
  notificationPermission.value = await Notification.requestPermission();
}

const shown = new Map<string, Promise<Close>>();

function showFromPage(title: string, options: NotificationOptions): Close {
  const notification = new Notification(title, options);
  notification.onclick = () => window.focus();
  return () => notification.close();
}

async function showFromWorker(title: string, options: NotificationOptions): Promise<Close> {
  await navigator.serviceWorker.register('/notifications.js');
  const worker = await navigator.serviceWorker.ready;
  await worker.showNotification(title, options);
  return () => void closeInWorker(worker, options.tag);
}

async function closeInWorker(worker: ServiceWorkerRegistration, tag?: string) {
  for (const notification of await worker.getNotifications({ tag })) {
    notification.close();
  }
}

const closeNothing: Close = () => {};

async function show({ key, title, body }: Message): Promise<Close> {
  const options = { tag: key, body, icon: '/icon.svg', requireInteraction: true };
  try {
    return showFromPage(title, options);
  } catch {
    // Android has notifications only through a service worker.
    return showFromWorker(title, options).catch(() => closeNothing);
  }
}

/** Shows each message once, and withdraws those that are no longer wanted. */
export function notifyOf(wanted: Message[]) {
  const wantedKeys = new Set(wanted.map(({ key }) => key));
  for (const [key, showing] of shown) {
    if (wantedKeys.has(key)) {
      continue;
    }
    shown.delete(key);
    void showing.then((close) => close());
  }
  if (notificationPermission.value !== 'granted') {
    return;
  }
  for (const message of wanted) {
    if (!shown.has(message.key)) {
      shown.set(message.key, show(message));
    }
  }
}
