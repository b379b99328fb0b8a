import { useState } from 'preact/hooks';
import type { Query } from '../api/client';
import { usePages } from '../api/usePages';
import { fullTime } from '../text/time';
import { EARLIEST_DATE, endOfDay, startOfDay } from '../time/calendar';
import type { Iso, ServiceTime } from '../time/moments';
import { Entries } from '../ui/Entries';
import { Input } from '../ui/fields';
import { Form } from '../ui/Form';
import { Badge, Card } from '../ui/layout';
import { LoadedTable } from '../ui/Table';

interface Entry {
  id: string;
  at: Iso<ServiceTime>;
  actor: string;
  action: string;
  subject: string | null;
  detail: string | null;
  status: number | null;
  address: string | null;
}

const LATEST_DATE = '2999-12-31';
const FIRST_REFUSAL_STATUS = 400;

const wasRefused = (entry: Entry) => entry.status !== null && entry.status >= FIRST_REFUSAL_STATUS;

function queryOf(form: Entries): Query {
  const firstDay = form.optional('from');
  const lastDay = form.optional('to');
  return {
    actor: form.text('actor'),
    subject: form.text('subject'),
    action: form.text('action'),
    from: firstDay && startOfDay(firstDay),
    to: lastDay && endOfDay(lastDay),
  };
}

export function AuditLog() {
  const [query, setQuery] = useState<Query>({});
  const entries = usePages<Entry>('/audit', query);
  function search(form: Entries) {
    setQuery(queryOf(form));
    entries.reload();
  }

  return (
    <Card title="Audit log" about="Every sign-in, change and look at patient data. Nobody can edit it.">
      <Form submit="Search" onSubmit={search}>
        <div class="fields">
          <Input label="Who" name="actor" placeholder="E-mail or key name" />
          <Input label="Action" name="action" placeholder="Such as Export" />
          <Input label="Person’s id" name="subject" />
          <Input label="From" name="from" type="date" min={EARLIEST_DATE} max={LATEST_DATE} />
          <Input label="To" name="to" type="date" min={EARLIEST_DATE} max={LATEST_DATE} />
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
              {entry.action} {wasRefused(entry) && <Badge tone="bad">Refused, {entry.status}</Badge>}
            </>
          ),
          Person: (entry) => entry.subject,
          Detail: (entry) => entry.detail,
        }}
      />
    </Card>
  );
}
