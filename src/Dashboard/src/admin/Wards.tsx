import { Pencil, Plus } from 'lucide';
import { patch, post } from '../api/client';
import type { Ward } from '../api/people';
import { people, reloadPeople, wards } from '../live/people';
import { Entries } from '../ui/Entries';
import { Input } from '../ui/fields';
import { FormButton } from '../ui/FormButton';
import { Card } from '../ui/layout';
import { Table } from '../ui/Table';
import { DeleteButton } from './DeleteButton';

const add = (form: Entries) => post('/wards', { name: form.text('name') }).then(reloadPeople);

export function Wards() {
  return (
    <Card
      title="Wards"
      about="A caregiver sees the people in their wards, and those who are in no ward."
      actions={
        <FormButton title="Add a ward" text="Add ward" icon={Plus} class="primary" submit="Add" onSubmit={add}>
          <Input label="Name" name="name" required />
        </FormButton>
      }
    >
      <Table
        rows={wards.value}
        keyOf={(ward) => ward.id}
        empty="No wards yet. A small home can do without them."
        columns={{
          Name: (ward) => <strong>{ward.name}</strong>,
          People: (ward) => people.value?.filter((person) => person.ward === ward.id).length,
        }}
        actions={(ward) => <WardActions ward={ward} />}
      />
    </Card>
  );
}

function WardActions({ ward }: { ward: Ward }) {
  const route = `/wards/${ward.id}`;
  const rename = (form: Entries) => patch(route, { name: form.text('name') }).then(reloadPeople);
  return (
    <>
      <FormButton title={`Rename ${ward.name}`} icon={Pencil} submit="Save" onSubmit={rename}>
        <Input label="Name" name="name" initial={ward.name} required />
      </FormButton>
      <DeleteButton name={ward.name} route={route} onDone={reloadPeople}>
        Only a ward that holds nobody can be deleted.
      </DeleteButton>
    </>
  );
}
