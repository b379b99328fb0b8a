import { useState } from 'preact/hooks';
import { pageOf, type Person } from '../api/people';
import { usePages } from '../api/usePages';
import { peopleVersion, wardName } from '../live/people';
import { AddPerson } from '../person/AddPerson';
import { fullDate } from '../text/time';
import { Input, Select } from '../ui/fields';
import { Card } from '../ui/layout';
import { LoadedTable } from '../ui/Table';

export function People() {
  const [query, setQuery] = useState({ search: '', status: 'admitted' });
  const people = usePages<Person>('/subjects', query, peopleVersion.value);
  return (
    <Card title="People" about="Discharge, export and erasure are in each person’s record." actions={<AddPerson />}>
      <div class="filters">
        <Input label="Search" type="search" placeholder="Name, id or room" onChange={(search) => setQuery({ ...query, search })} />
        <Select
          label="Show"
          onChange={(status) => setQuery({ ...query, status })}
          options={[
            ['admitted', 'Admitted'],
            ['discharged', 'Discharged'],
            ['all', 'All'],
          ]}
        />
      </div>
      <LoadedTable
        from={people}
        keyOf={(person) => person.id}
        empty="Nobody."
        columns={{
          Name: (person) => <a href={pageOf(person.id, 'record')}>{person.name}</a>,
          Id: (person) => <code>{person.id}</code>,
          Ward: (person) => wardName(person.ward),
          Room: (person) => person.room,
          State: (person) =>
            person.dischargedAt ? `Discharged ${fullDate(person.dischargedAt)}` : `Admitted ${fullDate(person.createdAt)}`,
        }}
      />
    </Card>
  );
}
