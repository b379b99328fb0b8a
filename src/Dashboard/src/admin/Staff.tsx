import { Pencil, Plus, Trash2 } from 'lucide';
import { useState } from 'preact/hooks';
import { getAll, patch, post, remove } from '../api/client';
import { useLoad } from '../api/useLoad';
import { wardName, wards } from '../live/people';
import { session, SHORTEST_PASSWORD, userId } from '../session/session';
import { FormButton } from '../ui/Dialog';
import { Check, Choices, Input, Select } from '../ui/fields';
import type { Entries } from '../ui/Form';
import { Badge, Card } from '../ui/layout';
import { LoadedTable } from '../ui/Table';

interface User {
  id: string;
  name: string;
  email: string;
  role: string;
  wards: string[];
  disabled: boolean;
}

const accountOf = (form: Entries) => ({
  name: form.text('name'),
  email: form.text('email'),
  role: form.text('role'),
  wards: form.all('wards'),
  password: form.exact('password') || undefined,
});

export function Staff() {
  const users = useLoad(() => getAll<User>('/users'), []);
  return (
    <Card
      title="Staff"
      about="A change takes effect at once, also on screens that are open."
      actions={
        <FormButton
          title="Add an account"
          text="Add account"
          icon={Plus}
          class="primary"
          submit="Add"
          onSubmit={(form) => post('/users', accountOf(form)).then(users.reload)}
        >
          <AccountFields />
        </FormButton>
      }
    >
      <LoadedTable
        from={users}
        keyOf={(user) => user.id}
        empty="No accounts."
        columns={{
          Name: (user) => (
            <>
              <strong>{user.name}</strong> {user.disabled && <Badge tone="warning">Disabled</Badge>}
            </>
          ),
          'E-mail': (user) => user.email,
          Role: (user) => (user.role === 'admin' ? 'Administrator' : 'Caregiver'),
          Wards: (user) => (user.role === 'admin' ? 'All' : user.wards.map(wardName).join(', ') || 'None'),
        }}
        actions={(user) => (
          <>
            <FormButton
              title={`Edit ${user.name}`}
              icon={Pencil}
              submit="Save"
              onSubmit={(form) => patch(`/users/${user.id}`, { ...accountOf(form), disabled: form.has('disabled') }).then(users.reload)}
            >
              <AccountFields user={user} />
            </FormButton>
            {user.id !== userId.value && (
              <FormButton
                title={`Delete ${user.name}`}
                icon={Trash2}
                submit="Delete"
                danger
                onSubmit={() => remove(`/users/${user.id}`).then(users.reload)}
              >
                <p>They are signed out everywhere. Their name stays on the alerts that they answered, and in the audit log.</p>
              </FormButton>
            )}
          </>
        )}
      />
    </Card>
  );
}

function AccountFields({ user }: { user?: User }) {
  const [role, setRole] = useState(user?.role ?? 'caregiver');
  const hospital = session.value?.oidc;
  const ifEmpty = user ? ' Leave it empty to keep the present one.' : hospital ? ' Leave it empty for the hospital’s sign-in alone.' : '';
  return (
    <>
      <Input label="Name" name="name" initial={user?.name} required />
      <Input label="E-mail address" name="email" type="email" initial={user?.email} required />
      <Input
        label={user ? 'New password' : 'Password'}
        name="password"
        type="password"
        autocomplete="new-password"
        minLength={SHORTEST_PASSWORD}
        hint={`At least ${SHORTEST_PASSWORD} characters.${ifEmpty}`}
        required={!user && !hospital}
      />
      <Select
        label="Role"
        name="role"
        initial={role}
        onChange={setRole}
        options={[
          ['caregiver', 'Caregiver'],
          ['admin', 'Administrator'],
        ]}
      />
      {role === 'caregiver' && wards.value.length > 0 && (
        <Choices legend="Wards">
          {wards.value.map((ward) => (
            <Check key={ward.id} label={ward.name} name="wards" value={ward.id} initial={user?.wards.includes(ward.id)} />
          ))}
        </Choices>
      )}
      {user && user.id !== userId.value && (
        <Check label="Disabled" hint="The account cannot sign in." name="disabled" initial={user.disabled} />
      )}
    </>
  );
}
