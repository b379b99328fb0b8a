import { signal } from '@preact/signals';
import { CircleAlert, CircleCheck, X } from 'lucide';
import { Icon } from './Icon';

const shown = signal<{ text: string; failed: boolean } | null>(null);

/** Good news goes by itself. A failure stays until it is dismissed or replaced. */
export function toast(text: string, failed = false) {
  const mine = (shown.value = { text, failed });
  if (!failed) setTimeout(() => shown.value === mine && (shown.value = null), 4000);
}

export function Toasts() {
  const message = shown.value;
  return (
    <div class="toasts" role="status">
      {message && (
        <div class={`toast ${message.failed ? 'failed' : ''}`}>
          <Icon of={message.failed ? CircleAlert : CircleCheck} />
          <span>{message.text}</span>
          <button class="quiet square" aria-label="Dismiss" onClick={() => (shown.value = null)}>
            <Icon of={X} />
          </button>
        </div>
      )}
    </div>
  );
}
