import { signal } from '@preact/signals';
import { CircleAlert, CircleCheck, X } from 'lucide';
import { SECOND } from '../time/units';
import { Icon } from './Icon';

const GOOD_NEWS_STAYS = 4 * SECOND;

const shown = signal<{ text: string; failed: boolean } | null>(null);

function dismiss() {
  shown.value = null;
}

/** Good news, which goes by itself. */
export function toast(text: string) {
  const message = { text, failed: false };
  shown.value = message;
  setTimeout(() => {
    if (shown.value === message) {
      dismiss();
    }
  }, GOOD_NEWS_STAYS);
}

/** A failure stays until it is dismissed or replaced. */
export function toastFailure(text: string) {
  shown.value = { text, failed: true };
}

export function Toasts() {
  const message = shown.value;
  return (
    <div class="toasts" role="status">
      {message && (
        <div class={message.failed ? 'toast failed' : 'toast'}>
          <Icon of={message.failed ? CircleAlert : CircleCheck} />
          <span>{message.text}</span>
          <button class="quiet square" aria-label="Dismiss" onClick={dismiss}>
            <Icon of={X} />
          </button>
        </div>
      )}
    </div>
  );
}
