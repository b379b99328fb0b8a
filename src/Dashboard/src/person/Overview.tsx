import { useComputed } from '@preact/signals';
import { AddGateway } from '../admin/AddGateway';
import { AlertActions } from '../alerts/AlertActions';
import { kindOf, titleOf, toneOf } from '../alerts/kinds';
import type { Alert } from '../api/alerts';
import { getAll } from '../api/client';
import type { Summary } from '../api/history';
import { routeOf, type Person } from '../api/people';
import { useLoad } from '../api/useLoad';
import { Health } from '../board/Health';
import { Now } from '../board/Now';
import { alertsBySubject } from '../live/alerts';
import { statusOf } from '../live/people';
import { PostureWeek, StepsWeek } from '../report/WeekCharts';
import { isAdmin } from '../session/session';
import { LiveSignal } from '../signal/LiveSignal';
import { dateAndTime } from '../text/time';
import { MINUTE } from '../time/units';
import { DayTimeline } from '../timeline/DayTimeline';
import { Icon } from '../ui/Icon';
import { Card } from '../ui/layout';
import { Loaded } from '../ui/Loaded';
import { CoverageLimits } from './CoverageLimits';
import { PhoneLink } from './PhoneLink';
import type { SectionProps } from './section';

export function Overview({ person }: SectionProps) {
  const week = useLoad(() => getAll<Summary>(routeOf(person.id, '/summaries')), [person.id], { everyMs: MINUTE });
  return (
    <>
      {!person.dischargedAt && <Present person={person} />}
      <DayTimeline person={person} />
      <div class="columns">
        <Card title="Last 7 days">
          <Loaded from={week}>{(days) => <PostureWeek days={days} />}</Loaded>
        </Card>
        <Card title="Steps">
          <Loaded from={week}>{(days) => <StepsWeek days={days} />}</Loaded>
        </Card>
      </div>
    </>
  );
}

function Present({ person }: { person: Person }) {
  const hasStatus = useComputed(() => statusOf(person.id).value !== null).value;
  const wasHeard = hasStatus || person.measuredAt !== null;
  return (
    <div class="present">
      <Card title="Now">
        <Now id={person.id} />
        <Health person={person} />
        {alertsBySubject.value.get(person.id)?.map((alert) => (
          <OngoingAlert key={alert.id} alert={alert} />
        ))}
        <CoverageLimits person={person} />
      </Card>
      {wasHeard ? (
        <Card title="Live signal">
          <LiveSignal id={person.id} />
        </Card>
      ) : (
        <FirstSensor person={person} />
      )}
    </div>
  );
}

function OngoingAlert({ alert }: { alert: Alert }) {
  return (
    <div class={`ongoing ${toneOf(alert)}`}>
      <a href={`/alerts/${alert.id}`}>
        <Icon of={kindOf(alert).icon} /> {titleOf(alert)}, {dateAndTime(alert.at)}
      </a>
      {alert.acknowledgedBy && <p>Seen by {alert.acknowledgedBy}</p>}
      <AlertActions alert={alert} />
    </div>
  );
}

function FirstSensor({ person }: { person: Person }) {
  return (
    <Card title="Connect a sensor" about="This page comes alive as soon as the first second of signal arrives.">
      <p>A phone on the belt or in a trouser pocket is the quickest way. Body sensors send through a gateway.</p>
      <div class="row">
        <PhoneLink person={person} primary />
        {isAdmin.value && <AddGateway subject={person.id} />}
      </div>
    </Card>
  );
}
