import { Ban, Plus } from 'lucide';
import { post, remove } from '../api/client';
import type { Key, NewKey } from '../api/keys';
import { usePages } from '../api/useLoad';
import { serverNow } from '../live/clock';
import { dateAndTime, DAY, fullDate, iso, ms } from '../text/time';
import { inWords } from '../text/words';
import { FormButton } from '../ui/Dialog';
import { Input, Select } from '../ui/fields';
import type { Entries } from '../ui/Form';
import { Badge, Card } from '../ui/layout';
import { LoadedTable } from '../ui/Table';
import { Secret } from './Secret';

export const hasExpired = (key: Key) => key.expiresAt !== null && ms(key.expiresAt) <= serverNow();

export function Keys() {
  const keys = usePages<Key>('/keys', {});
  async function create(form: Entries) {
    const expiresAt = form.number('days') ? iso(serverNow() + form.number('days') * DAY) : null;
    const { key } = await post<NewKey>('/keys', { name: form.text('name'), role: form.text('role'), expiresAt });
    keys.reload();
    return <Secret name="key" text={key} />;
  }

  return (
    <Card
      title="Keys"
      about="Gateways and other systems use a key in place of a sign-in."
      actions={
        <FormButton title="Create a key" text="Create key" icon={Plus} class="primary" submit="Create" onSubmit={create}>
          <Input label="Name" name="name" required />
          <Select
            label="Role"
            name="role"
            options={[
              ['gateway', 'Gateway: sends frames, reads nothing'],
              ['reader', 'Reader: reads all patient data'],
              ['admin', 'Admin: may do everything'],
            ]}
          />
          <Select
            label="Expires"
            name="days"
            options={[
              ['0', 'Never'],
              ['30', 'In 30 days'],
              ['90', 'In 90 days'],
              ['365', 'In a year'],
            ]}
          />
        </FormButton>
      }
    >
      <LoadedTable
        from={keys}
        keyOf={(key) => key.id}
        empty="No keys yet."
        columns={{
          Name: (key) => <strong>{key.name}</strong>,
          Role: (key) => `${inWords(key.role)}${key.subject ? `, only for ${key.subject}` : ''}`,
          'Starts with': (key) => <code>{key.prefix}</code>,
          Created: (key) => <time>{dateAndTime(key.createdAt)}</time>,
          State: (key) =>
            key.revokedAt || hasExpired(key) ? (
              <Badge>{key.revokedAt ? 'Revoked' : 'Expired'}</Badge>
            ) : (
              <Badge tone="good">{key.expiresAt ? `Valid until ${fullDate(key.expiresAt)}` : 'Valid'}</Badge>
            ),
        }}
        actions={(key) => !key.revokedAt && !hasExpired(key) && <Revoke apiKey={key} onDone={keys.reload} />}
      />
    </Card>
  );
}

export function Revoke({ apiKey, onDone }: { apiKey: Key; onDone: () => void }) {
  return (
    <FormButton
      title={`Revoke ${apiKey.name}`}
      icon={Ban}
      submit="Revoke"
      danger
      onSubmit={() => remove(`/keys/${apiKey.id}`).then(onDone)}
    >
      <p>The key stops working at once, for good. Anyone whose sensors send with it is no longer monitored.</p>
    </FormButton>
  );
}
