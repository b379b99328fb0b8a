import type { IconNode } from 'lucide';
import type { ComponentChildren } from 'preact';
import { useState } from 'preact/hooks';
import { messageOf } from '../api/client';
import { Icon } from './Icon';
import { toastFailure } from './toasts';

interface Props {
  run: () => unknown;
  icon?: IconNode;
  class?: string;
  /** The name for screen readers, where the words alone do not say whom or what the button is for. */
  label?: string;
  held?: boolean;
  /** What a failure's message starts with. */
  failure?: string;
  children?: ComponentChildren;
}

/** A button that runs once at a time, and says so when it fails. It keeps the keyboard's focus while it is busy. */
export function Action({ run, icon, label, held, failure = 'That did not work.', children, class: look = '' }: Props) {
  const [busy, setBusy] = useState(false);
  async function press() {
    if (busy || held) {
      return;
    }
    setBusy(true);
    try {
      await run();
    } catch (cause) {
      toastFailure(`${failure} ${messageOf(cause)}`);
    }
    setBusy(false);
  }

  return (
    <button
      type="button"
      class={children ? look : `square quiet ${look}`}
      aria-label={label}
      title={children ? undefined : label}
      aria-disabled={busy || held}
      onClick={() => void press()}
    >
      {icon && <Icon of={icon} />}
      {children}
    </button>
  );
}
