import type { IconNode } from 'lucide';
import type { ComponentChildren } from 'preact';
import { useState } from 'preact/hooks';
import { Action } from './Action';
import { Dialog } from './Dialog';
import { Entries } from './Entries';
import { Form, type FormProps } from './Form';

interface Props extends Omit<FormProps, 'onCancel' | 'onSubmit'> {
  title: string;
  /** The button's words. Without them it shows only its icon, and is named by the title. */
  text?: string;
  icon?: IconNode;
  class?: string;
  /** May give something to show in place of the form, such as a secret. */
  onSubmit: (entries: Entries) => Promise<ComponentChildren | void>;
}

type Step = { name: 'closed' } | { name: 'form' } | { name: 'result'; content: ComponentChildren };

/** A button that opens a form in a dialog. */
export function FormButton({ title, text, icon, class: look, onSubmit, ...form }: Props) {
  const [step, setStep] = useState<Step>({ name: 'closed' });
  const close = () => setStep({ name: 'closed' });

  async function submit(entries: Entries) {
    const content = await onSubmit(entries);
    if (content) {
      setStep({ name: 'result', content });
    } else {
      close();
    }
  }

  return (
    <>
      <Action icon={icon} class={look} label={text ? undefined : title} run={() => setStep({ name: 'form' })}>
        {text}
      </Action>
      {step.name !== 'closed' && (
        <Dialog title={title} onClose={close}>
          {step.name === 'result' ? (
            <Form key="result" submit="Done" onSubmit={close}>
              {step.content}
            </Form>
          ) : (
            <Form {...form} onCancel={close} onSubmit={submit} />
          )}
        </Dialog>
      )}
    </>
  );
}
