import { useState } from 'preact/hooks';
import type { Query } from '../api/client';
import { usePages } from '../api/useLoad';
import { addDays, fullTime, startOfDay } from '../text/time';
import { Input } from '../ui/fields';
import { Form, type Entries } from '../ui/Form';
import { Badge, Card } from '../ui/layout';
import { LoadedTable } from '../ui/Table';

interface Entry {
  id: string;
  at: string;
  actor: string;
  action: string;
  subject: string | null;
  detail: string | null;
  status: number | null;
  address: string | null;
}

export function AuditLog() {
  const [query, setQuery] = useState<Query>({});
  const entries = usePages<Entry>('/audit', query);
  function search(form: Entries) {
    const [from, to] = [form.optional('from'), form.optional('to')];
    const range = { from: from && startOfDay(from), to: to && startOfDay(addDays(to, 1)) };
    setQuery({ actor: form.text('actor'), subject: form.text('subject'), action: form.text('action'), ...range });
    entries.reload();
  }

  return (
    <Card title="Audit log" about="Every sign-in, change and look at patient data. Nobody can edit it.">
      <Form submit="Search" onSubmit={search}>
        <div class="fields">
          <Input label="Who" name="actor" placeholder="E-mail or key name" />
          <Input label="Action" name="action" placeholder="Such as Export" />
          <Input label="Person’s id" name="subject" />
          <Input label="From" name="from" type="date" min="2000-01-01" max="2999-12-31" />
          <Input label="To" name="to" type="date" min="2000-01-01" max="2999-12-31" />
        </div>
      </Form>
      <LoadedTable
        from={entries}
        keyOf={(entry) => entry.id}
        empty="No entries match."
        columns={{
          When: (entry) => <time>{fullTime(entry.at)}</time>,
          Who: (entry) => (
            <>
              {entry.actor}
              <small>{entry.address}</small>
            </>
          ),
          Action: (entry) => (
            <>
              {entry.action} {(entry.status ?? 0) >= 400 && <Badge tone="bad">Refused, {entry.status}</Badge>}
            </>
          ),
          Person: (entry) => entry.subject,
          Detail: (entry) => entry.detail,
        }}
      />
    </Card>
  );
}
