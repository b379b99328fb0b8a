import { Router } from 'lucide';
import { post } from '../api/client';
import type { NewKey } from '../api/keys';
import { Copyable } from '../ui/Copyable';
import { Entries } from '../ui/Entries';
import { Input } from '../ui/fields';
import { FormButton } from '../ui/FormButton';
import { Secret } from './Secret';

const NEEDS_NO_QUOTES = /^[\w.:/-]+$/;

function shellWord(text: string) {
  if (NEEDS_NO_QUOTES.test(text)) {
    return text;
  }
  const escaped = text.replaceAll("'", `'\\''`);
  return `'${escaped}'`;
}

export function AddGateway({ subject = 'ID', primary, onDone }: { subject?: string; primary?: boolean; onDone?: () => void }) {
  async function create(form: Entries) {
    const { key } = await post<NewKey>('/keys', { name: form.text('name'), role: 'gateway' });
    onDone?.();
    const command = `bsn gateway --server ${shellWord(location.origin)} --key ${key} --subject ${shellWord(subject)}`;
    return (
      <>
        <Secret name="key" text={key} />
        <p>To send a recording, run:</p>
        <Copyable name="command" text={`${command} --replay FILE`} />
        <p class="muted">
          <code>bsn gateway --help</code> lists the live sources: a serial port, standard input and MQTT.
        </p>
      </>
    );
  }

  return (
    <FormButton
      title="Add a gateway"
      text="Add gateway"
      icon={Router}
      class={primary ? 'primary' : ''}
      submit="Create its key"
      onSubmit={create}
    >
      <Input label="Name" name="name" hint="Where it stands. An alert uses this name when it goes offline." required />
    </FormButton>
  );
}
