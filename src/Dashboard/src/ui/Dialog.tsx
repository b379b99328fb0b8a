import { X } from 'lucide';
import { createPortal, type ComponentChildren } from 'preact';
import { useId, useLayoutEffect, useRef } from 'preact/hooks';
import { Action } from './Action';

interface Props {
  title: string;
  onClose: () => void;
  children: ComponentChildren;
}

/** Puts the page out of reach and moves the focus into the box. The returned function undoes both. */
function takeFocus(box: HTMLElement | null): () => void {
  const opener = document.activeElement;
  const page = document.querySelector('main');
  page?.setAttribute('inert', '');
  const firstField = box?.querySelector<HTMLElement>('input, select, textarea');
  const target = firstField ?? box;
  target?.focus();
  return () => {
    page?.removeAttribute('inert');
    if (opener instanceof HTMLElement) {
      opener.focus();
    }
  };
}

/** Covers the page but not the alarms, which the browser's own modal dialog would put out of reach. */
export function Dialog({ title, onClose, children }: Props) {
  const id = useId();
  const box = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => takeFocus(box.current), []);

  function closeOnEscape(event: KeyboardEvent) {
    if (event.key === 'Escape') {
      onClose();
    }
  }

  return createPortal(
    <div class="backdrop" onKeyDown={closeOnEscape}>
      <div class="dialog card" role="dialog" aria-labelledby={id} tabIndex={-1} ref={box}>
        <div class="card-head">
          <h2 id={id}>{title}</h2>
          <Action icon={X} label="Close" run={onClose} />
        </div>
        {children}
      </div>
    </div>,
    document.body,
  );
}
