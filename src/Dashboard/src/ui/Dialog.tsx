import { X, type IconNode } from 'lucide';
import { createPortal, type ComponentChildren } from 'preact';
import { useId, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { Action } from './Action';
import { Form, type FormProps } from './Form';

interface Props {
  title: string;
  onClose: () => void;
  children: ComponentChildren;
}

/** Covers the page but not the alarms, which the browser's own modal dialog would put out of reach. */
export function Dialog({ title, onClose, children }: Props) {
  const id = useId();
  const box = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const opener = document.activeElement;
    const page = document.querySelector('main');
    page?.setAttribute('inert', '');
    (box.current?.querySelector<HTMLElement>('input:not([readonly]), select, textarea') ?? box.current)?.focus();
    return () => {
      page?.removeAttribute('inert');
      if (opener instanceof HTMLElement) opener.focus();
    };
  }, []);

  return createPortal(
    <div class="backdrop" onKeyDown={(event) => event.key === 'Escape' && onClose()}>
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

interface FormButtonProps extends Omit<FormProps, 'onCancel' | 'onSubmit'> {
  title: string;
  /** The button's words. Without them it shows only its icon, and is named by the title. */
  text?: string;
  icon?: IconNode;
  class?: string;
  /** May give something to show in place of the form, such as a secret. */
  onSubmit: (...form: Parameters<FormProps['onSubmit']>) => Promise<ComponentChildren | void>;
}

/** A button that opens a form in a dialog. */
export function FormButton({ title, text, icon, class: look, onSubmit, ...form }: FormButtonProps) {
  const [open, setOpen] = useState<{ result?: ComponentChildren } | null>(null);
  const close = () => setOpen(null);
  return (
    <>
      <Action icon={icon} class={look} label={text ? undefined : title} run={() => setOpen({})}>
        {text}
      </Action>
      {open && (
        <Dialog title={title} onClose={close}>
          {open.result ? (
            <Form key="result" submit="Done" onSubmit={close}>
              {open.result}
            </Form>
          ) : (
            <Form
              {...form}
              onCancel={close}
              onSubmit={(...sent) => onSubmit(...sent).then((result) => setOpen(result ? { result } : null))}
            />
          )}
        </Dialog>
      )}
    </>
  );
}
