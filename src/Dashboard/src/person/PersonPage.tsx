import { useComputed } from '@preact/signals';
import type { ComponentType } from 'preact';
import { AlertTable } from '../alerts/AlertTable';
import { roomName } from '../alerts/kinds';
import { get, orNullIfGone } from '../api/client';
import { pageOf, routeOf, type Person } from '../api/people';
import { useLoad } from '../api/useLoad';
import { peopleVersion, statusOf, wardName } from '../live/people';
import { useWatch } from '../live/watch';
import { Report } from '../report/Report';
import { isAdmin } from '../session/session';
import { NotFound } from '../shell/NotFound';
import { fullDate } from '../text/time';
import { dotted } from '../text/words';
import { wallTime } from '../time/calendar';
import { roughlyNow } from '../time/clock';
import { SECOND } from '../time/units';
import { Training } from '../training/Training';
import { Card, Notice, PageHead, Tabs } from '../ui/layout';
import { Loaded } from '../ui/Loaded';
import { usePageTitle } from '../ui/pageTitle';
import { MonitoringForm } from './MonitoringForm';
import { Overview } from './Overview';
import { PauseButton } from './PauseButton';
import { RecordSection } from './RecordSection';
import type { SectionProps } from './section';
import { Sensors } from './Sensors';

const AlertHistory = ({ person }: SectionProps) => (
  <Card title="Alert history">
    <AlertTable query={{ subject: person.id }} zone={person.timeZone} />
  </Card>
);

interface Section {
  path: string;
  name: string;
  Content: ComponentType<SectionProps>;
  adminOnly?: boolean;
}

const SECTIONS: Section[] = [
  { path: '', name: 'Overview', Content: Overview },
  { path: 'alerts', name: 'Alerts', Content: AlertHistory },
  { path: 'report', name: 'Report', Content: Report },
  { path: 'monitoring', name: 'Monitoring', Content: MonitoringForm },
  { path: 'sensors', name: 'Sensors', Content: Sensors },
  { path: 'training', name: 'Training', Content: Training },
  { path: 'record', name: 'Record', Content: RecordSection, adminOnly: true },
];

const REFRESH_EVERY = 30 * SECOND;

function usePerson(id: string) {
  // What the sensors can tell changes when one comes or goes.
  const sensors = useComputed(() => statusOf(id).value?.sensors.length).value;
  const version = `${peopleVersion.value}/${sensors}`;
  return useLoad(() => orNullIfGone(get<Person>(routeOf(id))), [id], { version, everyMs: REFRESH_EVERY });
}

export function PersonPage({ id, section = '' }: { id: string; section?: string }) {
  usePageTitle('Person');
  useWatch([id]);
  const load = usePerson(id);
  const sections = SECTIONS.filter(({ adminOnly }) => !adminOnly || isAdmin.value);
  const shown = sections.find(({ path }) => path === section);
  if (!shown) {
    return <NotFound />;
  }

  const contentOf = (person: Person | null) => {
    if (!person) {
      return <NotFound>There is no such person in your wards.</NotFound>;
    }
    return (
      <>
        <PageHead title={person.name} about={aboutOf(person)}>
          {!person.dischargedAt && <PauseButton person={person} reload={load.reload} />}
        </PageHead>
        {person.dischargedAt && <Notice tone="warning">Discharged on {fullDate(person.dischargedAt)}, and not monitored.</Notice>}
        <Tabs label="Person" links={sections.map(({ path, name }) => [pageOf(id, path), name])} />
        <shown.Content person={person} reload={load.reload} />
      </>
    );
  };

  return <Loaded from={load}>{contentOf}</Loaded>;
}

function aboutOf({ id, room, ward, timeZone }: Person) {
  const isElsewhere = wallTime(roughlyNow.value, timeZone) !== wallTime(roughlyNow.value);
  return dotted([room && roomName(room), wardName(ward), `Id ${id}`, isElsewhere && `History in ${timeZone} time`]);
}
