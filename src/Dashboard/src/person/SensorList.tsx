import { Pencil, Plus, Trash2, Unplug } from 'lucide';
import { patch, remove } from '../api/client';
import { routeOf, type NodeSetup, type Person, type Sensor } from '../api/people';
import { SENSOR_SILENT_AFTER } from '../live/freshness';
import { isLive } from '../live/link';
import { reloadPeople, statusOf } from '../live/people';
import { duration } from '../text/time';
import { inWords, percent } from '../text/words';
import { ageOf } from '../time/clock';
import { parseTime } from '../time/moments';
import { Entries } from '../ui/Entries';
import { Input, Select } from '../ui/fields';
import { FormButton } from '../ui/FormButton';
import { Badge, Card } from '../ui/layout';
import { Table } from '../ui/Table';
import { CoverageLimits } from './CoverageLimits';
import type { SectionProps } from './section';

const LIMBS = ['thigh', 'ankle', 'wrist', 'upper_arm'];
const PLACEMENTS = ['chest', 'waist', ...LIMBS.flatMap((limb) => [limb, `left_${limb}`, `right_${limb}`])];

/** A sensor that has been set up, or heard, or both. */
interface Row {
  node: string;
  setup?: NodeSetup;
  heard?: Sensor;
}

function rowsOf(person: Person): Row[] {
  const heard = statusOf(person.id).value?.sensors ?? person.sensors;
  const nodes = new Set([...heard, ...person.nodes].map(({ node }) => node));
  return [...nodes].map((node) => ({
    node,
    setup: person.nodes.find((setup) => setup.node === node),
    heard: heard.find((sensor) => sensor.node === node),
  }));
}

const placementOf = (row?: Row) => row?.setup?.placement ?? row?.heard?.placement;

function mountingName(mounting: string) {
  if (mounting === 'body') {
    return 'Body axes';
  }
  if (mounting === 'auto') {
    return 'Found from the signal';
  }
  if (mounting.startsWith('up=')) {
    return 'Calibrated';
  }
  return mounting;
}

const setupsWithout = (person: Person, node: string) => person.nodes.filter((setup) => setup.node !== node);
const saveSetups = (person: Person, nodes: NodeSetup[]) => patch(routeOf(person.id), { nodes });

function place(person: Person, node: string, form: Entries) {
  const setup = { node, placement: form.text('placement'), mounting: form.optional('mounting') };
  return saveSetups(person, [...setupsWithout(person, node), setup]);
}

export function SensorList({ person, reload }: SectionProps) {
  const add = (form: Entries) => place(person, form.text('node'), form).then(reload);
  return (
    <Card
      title="Sensors"
      about="A sensor that is named after its placement needs no set-up."
      actions={
        <FormButton title="Place a sensor" text="Place a sensor" icon={Plus} submit="Save" onSubmit={add}>
          <Input label="Sensor id" name="node" hint="As the gateway sends it." required />
          <PlacementFields person={person} />
        </FormButton>
      }
    >
      <Table
        rows={rowsOf(person)}
        keyOf={(row) => row.node}
        empty="No sensor has sent anything yet."
        columns={{
          Sensor: (row) => <strong>{row.node}</strong>,
          'Worn on': wornOn,
          Mounting: (row) => mountingName(row.setup?.mounting ?? person.mounting),
          Battery: (row) => row.heard?.battery != null && percent(row.heard.battery),
          Signal: (row) => <Heard sensor={row.heard} />,
        }}
        actions={(row) => <SensorActions person={person} reload={reload} row={row} />}
      />
      <CoverageLimits person={person} />
    </Card>
  );
}

function wornOn(row: Row) {
  const placement = placementOf(row);
  return placement ? inWords(placement) : <Badge tone="warning">Not placed, so not used</Badge>;
}

const silenceOf = (sensor: Sensor) => ageOf(parseTime(sensor.measuredAt));

function Heard({ sensor }: { sensor?: Sensor }) {
  if (!sensor) {
    return <Badge>Never heard</Badge>;
  }
  const silent = silenceOf(sensor);
  if (silent < SENSOR_SILENT_AFTER) {
    return <Badge tone="good">Sending</Badge>;
  }
  return <Badge tone="bad">Silent for {duration(silent)}</Badge>;
}

function SensorActions({ person, reload, row }: SectionProps & { row: Row }) {
  const save = (form: Entries) => place(person, row.node, form).then(reload);
  const forget = () => saveSetups(person, setupsWithout(person, row.node)).then(reload);

  // While the screen is not live, every sensor looks silent.
  const isSilent = isLive.value && row.heard !== undefined && silenceOf(row.heard) >= SENSOR_SILENT_AFTER;
  return (
    <>
      {isSilent && <Retire person={person} reload={reload} node={row.node} />}
      <FormButton title={`Place ${row.node}`} icon={Pencil} submit="Save" onSubmit={save}>
        <PlacementFields person={person} row={row} />
      </FormButton>
      {row.setup && (
        <FormButton title={`Forget the set-up of ${row.node}`} icon={Trash2} submit="Forget" danger onSubmit={forget}>
          <p>Its placement and calibration go. Unless it is named after a placement, its signal is no longer used.</p>
        </FormButton>
      )}
    </>
  );
}

function Retire({ person, reload, node }: SectionProps & { node: string }) {
  async function retire() {
    await remove(routeOf(person.id, `/nodes/${encodeURIComponent(node)}`));
    reload();
    await Promise.allSettled([reloadPeople()]);
  }

  return (
    <FormButton title={`Retire ${node}`} text="Retire…" icon={Unplug} submit="Retire" danger onSubmit={retire}>
      <p>
        Do this only if {person.name} no longer wears this sensor. Its “Sensor silent” alert ends, and nobody is told again that it is
        silent. Without it, falls may not be detected.
      </p>
    </FormButton>
  );
}

const MOUNTING_HINT =
  '“body” if x points forward, y left and z up. “auto” finds it from the signal. ' +
  'Or the axes that point forward, left and up, such as y,-x,z.';

function PlacementFields({ person, row }: { person: Person; row?: Row }) {
  return (
    <>
      <Select label="Worn on" name="placement" initial={placementOf(row)} options={PLACEMENTS.map((code) => [code, inWords(code)])} />
      <Input
        label="Mounting"
        name="mounting"
        initial={row?.setup?.mounting}
        placeholder={person.mounting}
        suggestions={['body', 'auto']}
        hint={MOUNTING_HINT}
      />
    </>
  );
}
