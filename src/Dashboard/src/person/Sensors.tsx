import { Ban, Crosshair, Pencil, Plus, Trash2 } from 'lucide';
import { AddGateway } from '../admin/AddGateway';
import { patch, post, remove } from '../api/client';
import { routeOf, type NodeSetup, type Person, type Sensor } from '../api/people';
import { now } from '../live/clock';
import { statusOf } from '../live/people';
import { isAdmin } from '../session/session';
import { duration, ms, SECOND } from '../text/time';
import { inWords, percent } from '../text/words';
import { FormButton } from '../ui/Dialog';
import { Input, Select } from '../ui/fields';
import type { Entries } from '../ui/Form';
import { Badge, Card, Notice } from '../ui/layout';
import { Table } from '../ui/Table';
import { toast } from '../ui/toasts';
import { PhoneLink } from './PhoneLink';
import type { SectionProps } from './section';

const PLACEMENTS = [
  'chest',
  'waist',
  ...['thigh', 'ankle', 'wrist', 'upper_arm'].flatMap((limb) => [limb, `left_${limb}`, `right_${limb}`]),
];

interface Row {
  node: string;
  setup?: NodeSetup;
  heard?: Sensor;
}

const placementOf = (row?: Row) => row?.setup?.placement ?? row?.heard?.placement;

const mountingName = (mounting: string) =>
  mounting === 'body' ? 'Body axes' : mounting === 'auto' ? 'Found from the signal' : mounting.startsWith('up=') ? 'Calibrated' : mounting;

export function Sensors({ person, reload }: SectionProps) {
  const heard = statusOf(person.id).value?.sensors ?? person.sensors;
  const rows = [...new Set([...heard, ...person.nodes].map(({ node }) => node))].map((node): Row => ({
    node,
    setup: person.nodes.find((setup) => setup.node === node),
    heard: heard.find((sensor) => sensor.node === node),
  }));
  const without = (node: string) => person.nodes.filter((setup) => setup.node !== node);
  const saveNodes = (nodes: NodeSetup[]) => patch(routeOf(person.id), { nodes }).then(reload);
  const save = (node: string, form: Entries) =>
    saveNodes([...without(node), { node, placement: form.text('placement'), mounting: form.optional('mounting') }]);

  return (
    <>
      <Card
        title="Sensors"
        about="A sensor that is named after its placement needs no set-up."
        actions={
          <FormButton
            title="Place a sensor"
            text="Place a sensor"
            icon={Plus}
            submit="Save"
            onSubmit={(form) => save(form.text('node'), form)}
          >
            <Input label="Sensor id" name="node" hint="As the gateway sends it." required />
            <PlacementFields person={person} />
          </FormButton>
        }
      >
        <Table
          rows={rows}
          keyOf={(row) => row.node}
          empty="No sensor has sent anything yet."
          columns={{
            Sensor: (row) => <strong>{row.node}</strong>,
            'Worn on': (row) => inWords(placementOf(row) ?? '') || <Badge tone="warning">Not placed, so not used</Badge>,
            Mounting: (row) => mountingName(row.setup?.mounting ?? person.mounting),
            Battery: (row) => row.heard?.battery != null && percent(row.heard.battery),
            Signal: (row) => <Heard sensor={row.heard} />,
          }}
          actions={(row) => (
            <>
              <FormButton title={`Place ${row.node}`} icon={Pencil} submit="Save" onSubmit={(form) => save(row.node, form)}>
                <PlacementFields person={person} row={row} />
              </FormButton>
              {row.setup && (
                <FormButton
                  title={`Forget the set-up of ${row.node}`}
                  icon={Trash2}
                  submit="Forget"
                  danger
                  onSubmit={() => saveNodes(without(row.node))}
                >
                  <p>Its placement and calibration go. Unless it is named after a placement, its signal is no longer used.</p>
                </FormButton>
              )}
            </>
          )}
        />
        {person.coverage?.limits.map((limit) => (
          <Notice tone={person.coverage?.falls ? 'info' : 'warning'}>{limit}</Notice>
        ))}
      </Card>
      {!person.dischargedAt && (
        <div class="columns">
          <Calibration person={person} reload={reload} />
          <Connect person={person} />
        </div>
      )}
    </>
  );
}

function Heard({ sensor }: { sensor?: Sensor }) {
  if (!sensor) return <Badge>Never heard</Badge>;
  const silent = now.value - ms(sensor.measuredAt);
  return silent < 10 * SECOND ? <Badge tone="good">Sending</Badge> : <Badge tone="bad">Silent for {duration(silent)}</Badge>;
}

function PlacementFields({ person, row }: { person: Person; row?: Row }) {
  return (
    <>
      <Select label="Worn on" name="placement" initial={placementOf(row)} options={PLACEMENTS.map((place) => [place, inWords(place)])} />
      <Input
        label="Mounting"
        name="mounting"
        initial={row?.setup?.mounting}
        placeholder={person.mounting}
        suggestions={['body', 'auto']}
        hint="“body” if x points forward, y left and z up. “auto” finds it from the signal. Or the axes that point forward, left and up, such as y,-x,z."
      />
    </>
  );
}

function Calibration({ person, reload }: SectionProps) {
  async function calibrate() {
    await post(routeOf(person.id, '/calibrate'));
    toast('The sensors are calibrated.');
    reload();
  }

  return (
    <Card title="Calibration" about="Do this after putting sensors on, or when postures look wrong.">
      <div class="row">
        <FormButton title="Calibrate the sensors" text="Calibrate…" icon={Crosshair} submit="They are standing still" onSubmit={calibrate}>
          <p>Have {person.name} stand upright and still, arms down, for five seconds. Confirm while they still stand.</p>
          <Notice tone="warning">Never calibrate somebody who sits or lies: postures would be wrong, and falls could be missed.</Notice>
        </FormButton>
      </div>
    </Card>
  );
}

function Connect({ person }: { person: Person }) {
  const revoke = () => remove(routeOf(person.id, '/phone')).then(() => toast('No phone can send for this person any more.'));
  return (
    <Card title="Connect" about="A phone’s link sends only for this person, and expires.">
      <div class="row">
        <PhoneLink person={person} />
        {person.nodes.some(({ node }) => node === 'phone') && (
          <FormButton title="Disconnect phones" text="Disconnect phones" icon={Ban} submit="Disconnect" danger onSubmit={revoke}>
            <p>Every phone link for this person stops working at once.</p>
          </FormButton>
        )}
        {isAdmin.value && <AddGateway subject={person.id} />}
      </div>
    </Card>
  );
}
