import { Pencil, Plus } from 'lucide';
import { getAll, patch, post } from '../api/client';
import { useLoad } from '../api/useLoad';
import { wardName } from '../live/people';
import { Entries } from '../ui/Entries';
import { FormButton } from '../ui/FormButton';
import { Badge, Card } from '../ui/layout';
import { LoadedTable } from '../ui/Table';
import { AccountFields, accountOf, isOwn, type Account } from './AccountFields';
import { DeleteButton } from './DeleteButton';

function wardsOf(account: Account) {
  if (account.role === 'admin') {
    return 'All';
  }
  return account.wards.map(wardName).join(', ') || 'None';
}

export function Staff() {
  const accounts = useLoad(() => getAll<Account>('/users'), []);
  const add = (form: Entries) => post('/users', accountOf(form)).then(accounts.reload);
  return (
    <Card
      title="Staff"
      about="A change takes effect at once, also on screens that are open."
      actions={
        <FormButton title="Add an account" text="Add account" icon={Plus} class="primary" submit="Add" onSubmit={add}>
          <AccountFields />
        </FormButton>
      }
    >
      <LoadedTable
        from={accounts}
        keyOf={(account) => account.id}
        empty="No accounts."
        columns={{
          Name: (account) => (
            <>
              <strong>{account.name}</strong> {account.disabled && <Badge tone="warning">Disabled</Badge>}
            </>
          ),
          'E-mail': (account) => account.email,
          Role: (account) => (account.role === 'admin' ? 'Administrator' : 'Caregiver'),
          Wards: wardsOf,
        }}
        actions={(account) => <AccountActions account={account} onDone={accounts.reload} />}
      />
    </Card>
  );
}

function AccountActions({ account, onDone }: { account: Account; onDone: () => void }) {
  const route = `/users/${account.id}`;
  const save = (form: Entries) => patch(route, { ...accountOf(form), disabled: form.has('disabled') }).then(onDone);
  return (
    <>
      <FormButton title={`Edit ${account.name}`} icon={Pencil} submit="Save" onSubmit={save}>
        <AccountFields account={account} />
      </FormButton>
      {!isOwn(account) && (
        <DeleteButton name={account.name} route={route} onDone={onDone}>
          They are signed out everywhere. Their name stays on the alerts that they answered, and in the audit log.
        </DeleteButton>
      )}
    </>
  );
}
