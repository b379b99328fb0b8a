import { useComputed } from '@preact/signals';
import type { ComponentType } from 'preact';
import { AlertTable } from '../alerts/AlertTable';
import { roomName } from '../alerts/kinds';
import { get, orNullIfGone } from '../api/client';
import { pageOf, routeOf, type Person } from '../api/people';
import { useLoad } from '../api/useLoad';
import { roughlyNow } from '../live/clock';
import { peopleVersion, statusOf, wardName } from '../live/people';
import { useWatch } from '../live/watch';
import { Report } from '../report/Report';
import { isAdmin } from '../session/session';
import { NotFound } from '../shell/NotFound';
import { fullDate, wallTime } from '../text/time';
import { Card, Loaded, Notice, PageHead, Tabs, usePageTitle } from '../ui/layout';
import { MonitoringForm } from './MonitoringForm';
import { Overview } from './Overview';
import { PauseButton } from './PauseButton';
import { RecordSection } from './RecordSection';
import type { SectionProps } from './section';
import { Sensors } from './Sensors';
import { Training } from '../training/Training';

const AlertHistory = ({ person }: SectionProps) => (
  <Card title="Alert history">
    <AlertTable query={{ subject: person.id }} zone={person.timeZone} />
  </Card>
);

const SECTIONS: [path: string, name: string, ComponentType<SectionProps>, adminOnly?: boolean][] = [
  ['', 'Overview', Overview],
  ['alerts', 'Alerts', AlertHistory],
  ['report', 'Report', Report],
  ['monitoring', 'Monitoring', MonitoringForm],
  ['sensors', 'Sensors', Sensors],
  ['training', 'Training', Training],
  ['record', 'Record', RecordSection, true],
];

export function PersonPage({ id, section = '' }: { id: string; section?: string }) {
  usePageTitle('Person');
  useWatch([id]);
  // What the sensors can tell changes when one comes or goes.
  const sensors = useComputed(() => statusOf(id).value?.sensors.length).value;
  const load = useLoad(() => orNullIfGone(get<Person>(routeOf(id))), [id], {
    version: `${peopleVersion.value}/${sensors}`,
    everyMs: 30_000,
  });
  const sections = SECTIONS.filter(([, , , adminOnly]) => !adminOnly || isAdmin.value);
  const Section = sections.find(([path]) => path === section)?.[2];
  if (!Section) return <NotFound />;
  return (
    <Loaded from={load}>
      {(person) =>
        person ? (
          <>
            <PageHead title={person.name} about={aboutOf(person)}>
              {!person.dischargedAt && <PauseButton person={person} reload={load.reload} />}
            </PageHead>
            {person.dischargedAt && <Notice tone="warning">Discharged on {fullDate(person.dischargedAt)}, and not monitored.</Notice>}
            <Tabs label="Person" links={sections.map(([path, name]) => [pageOf(id, path), name])} />
            <Section person={person} reload={load.reload} />
          </>
        ) : (
          <NotFound>There is no such person in your wards.</NotFound>
        )
      }
    </Loaded>
  );
}

function aboutOf({ id, room, ward, timeZone }: Person) {
  const elsewhere = wallTime(roughlyNow.value, timeZone) !== wallTime(roughlyNow.value);
  return [room && roomName(room), wardName(ward), `Id ${id}`, elsewhere && `History in ${timeZone} time`].filter(Boolean).join(' · ');
}
