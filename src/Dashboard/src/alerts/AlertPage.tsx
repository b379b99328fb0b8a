import { User } from 'lucide';
import type { Alert, AlertKind } from '../api/alerts';
import { get, orNullIfGone } from '../api/client';
import { pageOf } from '../api/people';
import { useLoad } from '../api/useLoad';
import { Now } from '../board/Now';
import { alertsVersion } from '../live/alerts';
import { people, peopleVersion, personName, wardName } from '../live/people';
import { useWatch } from '../live/watch';
import { NotFound } from '../shell/NotFound';
import { duration, fullTime } from '../text/time';
import { dotted } from '../text/words';
import { asMeasured, parseTime } from '../time/moments';
import { Icon } from '../ui/Icon';
import { Card, Notice, PageHead } from '../ui/layout';
import { Loaded } from '../ui/Loaded';
import { usePageTitle } from '../ui/pageTitle';
import { AlertActions } from './AlertActions';
import { roomName, titleOf, whoOf } from './kinds';
import { PosturesAround } from './PosturesAround';
import { SignalAround } from './SignalAround';
import { WhatHappened } from './WhatHappened';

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

const KINDS_WITH_SIGNAL: AlertKind[] = ['fall', 'bed_exit'];

function Detail({ alert }: { alert: Alert }) {
  const { subject } = alert;
  const isAdmitted = people.value?.some(({ id }) => id === subject);
  const showsNow = subject !== null && alert.state !== 'resolved' && isAdmitted;
  useWatch(showsNow ? [subject] : []);
  const about = dotted([alert.room && roomName(alert.room), wardName(alert.ward), fullTime(alert.at)]);
  const delay = asMeasured(parseTime(alert.raisedAt)) - parseTime(alert.at);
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
      {alert.late && <Notice tone="warning">Reported late: {duration(delay)} after it happened.</Notice>}
      <div class="columns">
        <WhatHappened alert={alert} />
        <div class="stack">
          {showsNow && (
            <Card title="Now">
              <Now id={subject} />
            </Card>
          )}
          {subject ? <PosturesAround alert={alert} subject={subject} /> : <Covered ids={alert.subjects} />}
        </div>
      </div>
      {subject && KINDS_WITH_SIGNAL.includes(alert.kind) && <SignalAround alert={alert} />}
    </>
  );
}

function Covered({ ids }: { ids: string[] }) {
  return (
    <Card title="Who sends through this gateway" about="They are not monitored while it is offline.">
      <ul>
        {ids.map((id) => (
          <li key={id}>
            <a href={pageOf(id)}>{personName(id)}</a>
          </li>
        ))}
      </ul>
    </Card>
  );
}
