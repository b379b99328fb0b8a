import type { ComponentChildren } from 'preact';
import { useState } from 'preact/hooks';
import { messageOf } from '../api/client';
import { Entries } from './Entries';
import { Notice } from './layout';

export interface FormProps {
  submit: string;
  onSubmit: (entries: Entries, form: HTMLFormElement) => unknown;
  onCancel?: () => void;
  danger?: boolean;
  children?: ComponentChildren;
}

/** A refusal is shown in the form, and leaves what was typed. */
export function Form({ submit, onSubmit, onCancel, danger, children }: FormProps) {
  const [state, setState] = useState<{ busy?: boolean; error?: string }>({});
  async function send(form: HTMLFormElement) {
    if (state.busy) {
      return;
    }
    setState({ busy: true });
    try {
      await onSubmit(new Entries(new FormData(form)), form);
      setState({});
    } catch (failure) {
      setState({ error: messageOf(failure) });
    }
  }

  return (
    <form
      class="form"
      onSubmit={(event) => {
        event.preventDefault();
        void send(event.currentTarget);
      }}
    >
      {children}
      {state.error && <Notice tone="error">{state.error}</Notice>}
      <div class="row">
        <button class={danger ? 'danger' : 'primary'} aria-disabled={state.busy}>
          {submit}
        </button>
        {onCancel && (
          <button type="button" onClick={onCancel}>
            Cancel
          </button>
        )}
      </div>
    </form>
  );
}
