import { useState } from 'preact/hooks';
import { wards } from '../live/people';
import { NewPassword } from '../session/NewPassword';
import { session, userId } from '../session/session';
import { Entries } from '../ui/Entries';
import { Check, Choices, Input, Select, type Options } from '../ui/fields';

export interface Account {
  id: string;
  name: string;
  email: string;
  role: string;
  wards: string[];
  disabled: boolean;
}

const ROLES: Options = [
  ['caregiver', 'Caregiver'],
  ['admin', 'Administrator'],
];

export const accountOf = (form: Entries) => ({
  name: form.text('name'),
  email: form.text('email'),
  role: form.text('role'),
  wards: form.all('wards'),
  password: form.exact('password') || undefined,
});

export const isOwn = (account: Account) => account.id === userId.value;

export function AccountFields({ account }: { account?: Account }) {
  const [role, setRole] = useState(account?.role ?? 'caregiver');
  const choosesWards = role === 'caregiver' && wards.value.length > 0;
  const canBeDisabled = account !== undefined && !isOwn(account);
  return (
    <>
      <Input label="Name" name="name" initial={account?.name} required />
      <Input label="E-mail address" name="email" type="email" initial={account?.email} required />
      <Password isNewAccount={!account} />
      <Select label="Role" name="role" initial={role} onChange={setRole} options={ROLES} />
      {choosesWards && (
        <Choices legend="Wards">
          {wards.value.map((ward) => (
            <Check key={ward.id} label={ward.name} name="wards" value={ward.id} initial={account?.wards.includes(ward.id)} />
          ))}
        </Choices>
      )}
      {canBeDisabled && <Check label="Disabled" hint="The account cannot sign in." name="disabled" initial={account.disabled} />}
    </>
  );
}

function Password({ isNewAccount }: { isNewAccount: boolean }) {
  if (!isNewAccount) {
    return <NewPassword label="New password" name="password" required={false} advice="Leave it empty to keep the present one." />;
  }
  if (session.value?.oidc) {
    return <NewPassword label="Password" name="password" required={false} advice="Leave it empty for the hospital’s sign-in alone." />;
  }
  return <NewPassword label="Password" name="password" required />;
}
