import { UserPlus } from 'lucide';
import { useLocation } from 'preact-iso';
import { post } from '../api/client';
import { pageOf, type Person } from '../api/people';
import { wardOptions } from '../live/people';
import { FormButton } from '../ui/Dialog';
import { Input, Select } from '../ui/fields';
import type { Entries } from '../ui/Form';

export const detailsOf = (form: Entries) => ({
  name: form.text('name'),
  id: form.text('id'),
  room: form.optional('room'),
  ward: form.optional('ward'),
  timeZone: form.text('timeZone'),
});

export function PersonFields({ person }: { person?: Person }) {
  return (
    <>
      <Input label="Name" name="name" initial={person?.name} required />
      <Input
        label="Id"
        name="id"
        initial={person?.id}
        hint="Gateways send under this id. Give each person their own, not a bed’s."
        required
      />
      <div class="fields">
        <Input label="Room" name="room" initial={person?.room} maxLength={60} />
        <Select label="Ward" name="ward" initial={person?.ward} options={[['', 'None: all staff see them'], ...wardOptions.value]} />
      </div>
      <Input
        label="Time zone"
        name="timeZone"
        initial={person?.timeZone ?? Intl.DateTimeFormat().resolvedOptions().timeZone}
        suggestions={Intl.supportedValuesOf('timeZone')}
        required
      />
    </>
  );
}

export function AddPerson() {
  const { route } = useLocation();
  const add = (form: Entries) => post<Person>('/subjects', detailsOf(form)).then(({ id }) => route(pageOf(id)));
  return (
    <FormButton title="Add a person" text="Add person" icon={UserPlus} class="primary" submit="Add" onSubmit={add}>
      <PersonFields />
    </FormButton>
  );
}
