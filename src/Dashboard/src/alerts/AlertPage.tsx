import { User } from 'lucide';
import type { Alert } from '../api/alerts';
import { get, orNullIfGone } from '../api/client';
import { pageOf } from '../api/people';
import { useLoad } from '../api/useLoad';
import { Now } from '../board/Now';
import { alertsVersion } from '../live/alerts';
import { people, peopleVersion, wardName } from '../live/people';
import { useWatch } from '../live/watch';
import { NotFound } from '../shell/NotFound';
import { postureName } from '../text/postures';
import { duration, exactTime, fullTime, ms } from '../text/time';
import { count, inWords } from '../text/words';
import { Icon } from '../ui/Icon';
import { Badge, Card, Facts, Loaded, Notice, PageHead, usePageTitle } from '../ui/layout';
import { AlertActions } from './AlertActions';
import { outcomeOf, StateBadge } from './AlertTable';
import { PosturesAround, SignalAround } from './Around';
import { kindOf, roomName, titleOf, toneOf, whoOf } from './kinds';

export function AlertPage({ id }: { id: string }) {
  usePageTitle('Alert');
  const version = `${alertsVersion.value}/${peopleVersion.value}`;
  const load = useLoad(() => orNullIfGone(get<Alert>(`/alerts/${encodeURIComponent(id)}`)), [id], { version });
  return (
    <Loaded from={load}>
      {(alert) => (alert ? <Detail alert={alert} /> : <NotFound>There is no such alert in your wards.</NotFound>)}
    </Loaded>
  );
}

function Detail({ alert }: { alert: Alert }) {
  const { subject } = alert;
  const ongoing = alert.state !== 'resolved' && people.value?.some(({ id }) => id === subject);
  useWatch(subject && ongoing ? [subject] : []);
  const about = [alert.room && roomName(alert.room), wardName(alert.ward), fullTime(alert.at)].filter(Boolean).join(' · ');
  return (
    <>
      <PageHead title={`${titleOf(alert)}: ${whoOf(alert)}`} about={about}>
        <AlertActions alert={alert} />
        {subject && (
          <a class="button" href={pageOf(subject)}>
            <Icon of={User} /> Person
          </a>
        )}
      </PageHead>
      {alert.late && <Notice tone="warning">Reported late: {duration(ms(alert.raisedAt) - ms(alert.at))} after it happened.</Notice>}
      <div class="columns">
        <Card title="What happened">
          <div class="row">
            <Badge tone={toneOf(alert)} icon={kindOf(alert).icon}>
              {alert.technical ? 'Technical' : 'Patient'} alarm, {alert.priority} priority
            </Badge>
            <StateBadge alert={alert} />
          </div>
          <Facts of={factsOf(alert)} />
        </Card>
        <div class="stack">
          {subject && ongoing && (
            <Card title="Now">
              <Now id={subject} />
            </Card>
          )}
          {subject ? <PosturesAround alert={alert} subject={subject} /> : <Covered ids={alert.subjects} />}
        </div>
      </div>
      {subject && (alert.kind === 'fall' || alert.kind === 'bed_exit') && <SignalAround alert={alert} />}
    </>
  );
}

function factsOf(alert: Alert): [string, string | null][] {
  const then = (time: string, start: string) => `${exactTime(time)}, after ${duration(ms(time) - ms(start))}`;
  const { gotUpAt, acknowledgedAt, resolvedAt } = alert;
  return [
    ['Cause', alert.cause],
    ['Sensor', alert.node],
    ['Impact', alert.impactG === null ? null : `${alert.impactG.toFixed(1)} g`],
    ['Direction', alert.direction && inWords(alert.direction)],
    ['Before', alert.postureBefore && postureName(alert.postureBefore)],
    ['Got up', gotUpAt ? `Yes, at ${then(gotUpAt, alert.at)}` : alert.kind === 'fall' ? 'Not seen to get up' : null],
    ['Raised', exactTime(alert.raisedAt)],
    ['Escalated', alert.escalationLevel ? count(alert.escalationLevel, 'time') : null],
    ['Acknowledged', acknowledgedAt && `By ${alert.acknowledgedBy} at ${then(acknowledgedAt, alert.raisedAt)}`],
    ['Resolved', resolvedAt && `By ${alert.resolvedBy ?? 'itself'}, ${fullTime(resolvedAt)}`],
    ['Outcome', outcomeOf(alert)],
    ['Note', alert.note],
  ];
}

function Covered({ ids }: { ids: string[] }) {
  return (
    <Card title="Who sends through this gateway" about="They are not monitored while it is offline.">
      <ul>
        {ids.map((id) => (
          <li key={id}>
            <a href={pageOf(id)}>{people.value?.find((person) => person.id === id)?.name ?? id}</a>
          </li>
        ))}
      </ul>
    </Card>
  );
}
