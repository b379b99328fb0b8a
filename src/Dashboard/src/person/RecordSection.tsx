import { LogIn, LogOut, Plus, Trash2 } from 'lucide';
import { useLocation } from 'preact-iso';
import { patch, post, remove } from '../api/client';
import { pageOf, routeOf, type Person } from '../api/people';
import { Action } from '../ui/Action';
import { DownloadLink } from '../ui/DownloadLink';
import { Entries } from '../ui/Entries';
import { Input } from '../ui/fields';
import { Form } from '../ui/Form';
import { FormButton } from '../ui/FormButton';
import { Card } from '../ui/layout';
import { Table } from '../ui/Table';
import { toast } from '../ui/toasts';
import { detailsOf, PersonFields } from './PersonFields';
import type { SectionProps } from './section';

export function RecordSection({ person, reload }: SectionProps) {
  return (
    <div class="columns">
      <div class="stack">
        <Details person={person} reload={reload} />
        <Identifiers person={person} reload={reload} />
      </div>
      <div class="stack">
        <Export person={person} />
        <Card title={person.dischargedAt ? 'Readmission' : 'Discharge'} about="Discharge ends monitoring and keeps the history.">
          <div class="row">
            {person.dischargedAt ? <Readmit person={person} reload={reload} /> : <Discharge person={person} reload={reload} />}
          </div>
        </Card>
        <Erasure person={person} />
      </div>
    </div>
  );
}

function Details({ person, reload }: SectionProps) {
  const { route } = useLocation();
  async function save(form: Entries) {
    const saved = await patch<Person>(routeOf(person.id), detailsOf(form));
    toast('The record is saved.');
    if (saved.id === person.id) {
      reload();
    } else {
      route(pageOf(saved.id, 'record'), true);
    }
  }

  // A colleague's change redraws the form, so that saving cannot quietly undo it.
  const version = [person.name, person.room, person.ward, person.timeZone].join('\n');
  return (
    <Card title="Details">
      <Form key={version} submit="Save" onSubmit={save}>
        <PersonFields person={person} />
      </Form>
    </Card>
  );
}

function Export({ person }: { person: Person }) {
  return (
    <Card title="Export" about="Everything that is stored about this person, or their postures for a spreadsheet.">
      <div class="row">
        <DownloadLink path={routeOf(person.id, '/export')}>Full export</DownloadLink>
        <DownloadLink path={routeOf(person.id, '/postures.csv')}>Postures as CSV</DownloadLink>
      </div>
    </Card>
  );
}

function Readmit({ person, reload }: SectionProps) {
  return (
    <Action icon={LogIn} run={() => post(routeOf(person.id, '/readmit')).then(reload)}>
      Readmit
    </Action>
  );
}

function Discharge({ person, reload }: SectionProps) {
  const discharge = () => post(routeOf(person.id, '/discharge')).then(reload);
  return (
    <FormButton title={`Discharge ${person.name}`} text="Discharge…" icon={LogOut} submit="Discharge" onSubmit={discharge}>
      <p>They leave the ward board, and raise no more alarms. You can readmit them later.</p>
    </FormButton>
  );
}

function Erasure({ person }: { person: Person }) {
  const { route } = useLocation();
  async function erase(form: Entries) {
    if (form.text('id') !== person.id) {
      throw new Error('That is not this person’s id. Nothing was erased.');
    }
    await remove(routeOf(person.id));
    toast('The person is erased.');
    route('/admin', true);
  }

  return (
    <Card title="Erasure" about="Removes the signal, history, alerts and models for good. The audit log keeps who looked.">
      <div class="row">
        <FormButton title={`Erase ${person.name}`} text="Erase…" icon={Trash2} submit="Erase for good" danger onSubmit={erase}>
          <p>This cannot be undone. Make a full export first if you must keep a copy.</p>
          <Input label={`Type the id ${person.id} to confirm`} name="id" required />
        </FormButton>
      </div>
    </Card>
  );
}

function Identifiers({ person, reload }: SectionProps) {
  const save = (identifiers: Person['identifiers']) => patch(routeOf(person.id), { identifiers }).then(reload);
  const add = (form: Entries) => save([...person.identifiers, { system: form.text('system'), value: form.text('value') }]);
  return (
    <Card
      title="Hospital identifiers"
      about="Other systems find this person by these, through FHIR."
      actions={
        <FormButton title="Add an identifier" text="Add identifier" icon={Plus} submit="Add" onSubmit={add}>
          <Input label="Value" name="value" hint="Such as the medical record number." required />
          <Input label="System" name="system" placeholder="https://hospital.example/mrn" hint="The URI of who issues it." required />
        </FormButton>
      }
    >
      <Table
        rows={person.identifiers}
        keyOf={({ system, value }) => `${system}|${value}`}
        empty="None."
        columns={{ Value: ({ value }) => value, System: ({ system }) => system }}
        actions={(one) => (
          <Action icon={Trash2} label={`Remove ${one.value}`} run={() => save(person.identifiers.filter((other) => other !== one))} />
        )}
      />
    </Card>
  );
}
