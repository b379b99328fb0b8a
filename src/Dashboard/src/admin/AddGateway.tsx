import { Router } from 'lucide';
import { post } from '../api/client';
import type { NewKey } from '../api/keys';
import { Copyable } from '../ui/Copyable';
import { FormButton } from '../ui/Dialog';
import { Input } from '../ui/fields';
import type { Entries } from '../ui/Form';
import { Secret } from './Secret';

const shellWord = (text: string) => (/^[\w.:/-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`);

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
