import { get, messageOf, put } from '../api/client';
import { routeOf } from '../api/people';
import { useLoad } from '../api/useLoad';
import type { SectionProps } from '../person/section';
import { Entries } from '../ui/Entries';
import { TextArea } from '../ui/fields';
import { Form } from '../ui/Form';
import { Card } from '../ui/layout';
import { Loaded } from '../ui/Loaded';
import { toast } from '../ui/toasts';

/** An object or list that holds no other. */
const INNERMOST = /[[{][^[\]{}]*[\]}]/g;

/** Indented JSON with each innermost object or list on one line, so that the table reads as rows. */
function asRows(table: unknown) {
  const indented = JSON.stringify(table, null, 2);
  return indented.replace(INNERMOST, (row) => row.replace(/\s+/g, ' '));
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (cause) {
    throw new Error(`The table is not valid JSON. ${messageOf(cause)}`, { cause });
  }
}

export function TiltTable({ person, reload }: SectionProps) {
  const route = routeOf(person.id, '/tilt-table');
  const table = useLoad(() => get(route), [route, person.modelVersion]);
  async function save(form: Entries) {
    await put(route, parse(form.text('table')));
    toast('The table is saved as a new model version.');
    reload();
  }

  return (
    <Card
      title="Tilt table"
      about="The first row that fits wins. Codes: 0 upright, 1 face up, 2 on the right, 4 on the left, 8 face down, null any."
    >
      <Loaded from={table}>
        {(found) => (
          <Form submit="Save table" onSubmit={save}>
            <div class="code">
              <TextArea label="Table as JSON" name="table" rows={16} initial={asRows(found)} required />
            </div>
          </Form>
        )}
      </Loaded>
    </Card>
  );
}
