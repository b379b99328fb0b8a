import type { Alert } from '../api/alerts';
import { postureName } from '../text/postures';
import { duration, exactTime, fullTime } from '../text/time';
import { count, inWords } from '../text/words';
import { parseTime, type Iso, type MeasuredTime, type ServiceTime } from '../time/moments';
import { Badge, Card, Facts } from '../ui/layout';
import { kindOf, toneOf } from './kinds';
import { outcomeOf, StateBadge } from './StateBadge';

export function WhatHappened({ alert }: { alert: Alert }) {
  return (
    <Card title="What happened">
      <div class="row">
        <Badge tone={toneOf(alert)} icon={kindOf(alert).icon}>
          {alert.technical ? 'Technical' : 'Patient'} alarm, {alert.priority} priority
        </Badge>
        <StateBadge alert={alert} />
      </div>
      <Facts of={factsOf(alert)} />
    </Card>
  );
}

function timeAndDelay<T extends MeasuredTime | ServiceTime>(time: Iso<T>, start: Iso<NoInfer<T>>) {
  return `${exactTime(time)}, after ${duration(parseTime(time) - parseTime(start))}`;
}

function gettingUpOf(alert: Alert) {
  if (alert.gotUpAt) {
    return `Yes, at ${timeAndDelay(alert.gotUpAt, alert.at)}`;
  }
  return alert.kind === 'fall' ? 'Not seen to get up' : null;
}

function factsOf(alert: Alert): [string, string | null][] {
  const { acknowledgedAt, resolvedAt } = alert;
  return [
    ['Cause', alert.cause],
    ['Sensor', alert.node],
    ['Impact', alert.impactG === null ? null : `${alert.impactG.toFixed(1)} g`],
    ['Direction', alert.direction && inWords(alert.direction)],
    ['Before', alert.postureBefore && postureName(alert.postureBefore)],
    ['Got up', gettingUpOf(alert)],
    ['Raised', exactTime(alert.raisedAt)],
    ['Escalated', alert.escalationLevel ? count(alert.escalationLevel, 'time') : null],
    ['Acknowledged', acknowledgedAt && `By ${alert.acknowledgedBy} at ${timeAndDelay(acknowledgedAt, alert.raisedAt)}`],
    ['Resolved', resolvedAt && `By ${alert.resolvedBy ?? 'itself'}, ${fullTime(resolvedAt)}`],
    ['Outcome', outcomeOf(alert)],
    ['Note', alert.note],
  ];
}
