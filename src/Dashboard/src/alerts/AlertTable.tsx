import type { Alert } from '../api/alerts';
import type { Query } from '../api/client';
import { usePages } from '../api/useLoad';
import { alertsVersion } from '../live/alerts';
import { dateAndTime, duration, ms } from '../text/time';
import { Badge } from '../ui/layout';
import { LoadedTable } from '../ui/Table';
import { kindOf, roomName, titleOf, toneOf, whoOf } from './kinds';

export const outcomeOf = (alert: Alert) => alert.outcome && { confirmed: 'Confirmed', false_alarm: 'False alarm' }[alert.outcome];

export function StateBadge({ alert }: { alert: Alert }) {
  if (alert.state === 'open') return <Badge tone="bad">Not acknowledged</Badge>;
  if (alert.state === 'acknowledged') return <Badge tone="warning">Acknowledged</Badge>;
  return <Badge>{outcomeOf(alert) ?? (alert.resolvedBy ? 'Resolved' : 'Ended by itself')}</Badge>;
}

const who = (alert: Alert) => (
  <>
    {whoOf(alert)}
    {alert.room && <small>{roomName(alert.room)}</small>}
  </>
);

export function AlertTable({ query, zone }: { query: Query; zone?: string }) {
  const alerts = usePages<Alert>('/alerts', query, alertsVersion.value, 25);
  return (
    <LoadedTable
      from={alerts}
      keyOf={(alert) => alert.id}
      empty="No alerts."
      columns={{
        Alert: (alert) => (
          <Badge tone={toneOf(alert)} icon={kindOf(alert).icon}>
            {titleOf(alert)}
          </Badge>
        ),
        ...(!query.subject && { Person: who }),
        When: (alert) => (
          <>
            <time>{dateAndTime(alert.at, zone)}</time>
            {alert.late && <small>Reported late</small>}
          </>
        ),
        State: (alert) => <StateBadge alert={alert} />,
        Answered: (alert) =>
          alert.acknowledgedAt && (
            <>
              after {duration(ms(alert.acknowledgedAt) - ms(alert.raisedAt))}
              <small>{alert.acknowledgedBy}</small>
            </>
          ),
        Note: (alert) => alert.note,
      }}
      actions={(alert) => (
        <a href={`/alerts/${alert.id}`} aria-label={`Details: ${titleOf(alert)}, ${whoOf(alert)}`}>
          Details
        </a>
      )}
    />
  );
}
