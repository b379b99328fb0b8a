import type { Person } from '../api/people';
import { wardOptions } from '../live/people';
import { Entries } from '../ui/Entries';
import { Input, Select } from '../ui/fields';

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
