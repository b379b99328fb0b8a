import { Pencil, Plus, Trash2 } from 'lucide';
import { patch, post, remove } from '../api/client';
import { people, reloadPeople, wards } from '../live/people';
import { Input } from '../ui/fields';
import { FormButton } from '../ui/Dialog';
import { Card } from '../ui/layout';
import { Table } from '../ui/Table';

export function Wards() {
  return (
    <Card
      title="Wards"
      about="A caregiver sees the people in their wards, and those who are in no ward."
      actions={
        <FormButton
          title="Add a ward"
          text="Add ward"
          icon={Plus}
          class="primary"
          submit="Add"
          onSubmit={(form) => post('/wards', { name: form.text('name') }).then(reloadPeople)}
        >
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
        actions={({ id, name }) => (
          <>
            <FormButton
              title={`Rename ${name}`}
              icon={Pencil}
              submit="Save"
              onSubmit={(form) => patch(`/wards/${id}`, { name: form.text('name') }).then(reloadPeople)}
            >
              <Input label="Name" name="name" initial={name} required />
            </FormButton>
            <FormButton
              title={`Delete ${name}`}
              icon={Trash2}
              submit="Delete"
              danger
              onSubmit={() => remove(`/wards/${id}`).then(reloadPeople)}
            >
              <p>Only a ward that holds nobody can be deleted.</p>
            </FormButton>
          </>
        )}
      />
    </Card>
  );
}
