import { Plus } from 'lucide';
import { post } from '../api/client';
import { hasExpired, type Key, type NewKey } from '../api/keys';
import { usePages } from '../api/usePages';
import { dateAndTime, fullDate } from '../text/time';
import { inWords } from '../text/words';
import { serviceNow } from '../time/clock';
import { iso, plus } from '../time/moments';
import { DAY } from '../time/units';
import { Entries } from '../ui/Entries';
import { Input, Select, type Options } from '../ui/fields';
import { FormButton } from '../ui/FormButton';
import { Badge, Card } from '../ui/layout';
import { LoadedTable } from '../ui/Table';
import { RevokeKey } from './RevokeKey';
import { Secret } from './Secret';

const ROLES: Options = [
  ['gateway', 'Gateway: sends frames, reads nothing'],
  ['reader', 'Reader: reads all patient data'],
  ['admin', 'Admin: may do everything'],
];

const LIFETIMES_IN_DAYS: Options = [
  ['0', 'Never'],
  ['30', 'In 30 days'],
  ['90', 'In 90 days'],
  ['365', 'In a year'],
];

const isValid = (key: Key) => !key.revokedAt && !hasExpired(key);
const roleOf = (key: Key) => (key.subject ? `${inWords(key.role)}, only for ${key.subject}` : inWords(key.role));

export function Keys() {
  const keys = usePages<Key>('/keys', {});
  return (
    <Card title="Keys" about="Gateways and other systems use a key in place of a sign-in." actions={<CreateKey onDone={keys.reload} />}>
      <LoadedTable
        from={keys}
        keyOf={(key) => key.id}
        empty="No keys yet."
        columns={{
          Name: (key) => <strong>{key.name}</strong>,
          Role: roleOf,
          'Starts with': (key) => <code>{key.prefix}</code>,
          Created: (key) => <time>{dateAndTime(key.createdAt)}</time>,
          State: stateOf,
        }}
        actions={(key) => isValid(key) && <RevokeKey apiKey={key} onDone={keys.reload} />}
      />
    </Card>
  );
}

function stateOf(key: Key) {
  if (key.revokedAt) {
    return <Badge>Revoked</Badge>;
  }
  if (hasExpired(key)) {
    return <Badge>Expired</Badge>;
  }
  return <Badge tone="good">{key.expiresAt ? `Valid until ${fullDate(key.expiresAt)}` : 'Valid'}</Badge>;
}

function CreateKey({ onDone }: { onDone: () => void }) {
  async function create(form: Entries) {
    const days = form.number('days');
    const expiresAt = days ? iso(plus(serviceNow(), days * DAY)) : null;
    const { key } = await post<NewKey>('/keys', { name: form.text('name'), role: form.text('role'), expiresAt });
    onDone();
    return <Secret name="key" text={key} />;
  }

  return (
    <FormButton title="Create a key" text="Create key" icon={Plus} class="primary" submit="Create" onSubmit={create}>
      <Input label="Name" name="name" required />
      <Select label="Role" name="role" options={ROLES} />
      <Select label="Expires" name="days" options={LIFETIMES_IN_DAYS} />
    </FormButton>
  );
}
