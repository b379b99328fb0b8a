import type { Alert } from '../api/alerts';
import type { Query } from '../api/client';
import { usePages } from '../api/usePages';
import { alertsVersion } from '../live/alerts';
import { dateAndTime, duration } from '../text/time';
import { parseTime } from '../time/moments';
import { Badge } from '../ui/layout';
import { LoadedTable } from '../ui/Table';
import { kindOf, roomName, titleOf, toneOf, whoOf } from './kinds';
import { StateBadge } from './StateBadge';

const PAGE = 25;

const who = (alert: Alert) => (
  <>
    {whoOf(alert)}
    {alert.room && <small>{roomName(alert.room)}</small>}
  </>
);

export function AlertTable({ query, zone }: { query: Query; zone?: string }) {
  const alerts = usePages<Alert>('/alerts', query, alertsVersion.value, PAGE);
  const personColumn = query.subject ? undefined : { Person: who };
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
        ...personColumn,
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
              after {duration(parseTime(alert.acknowledgedAt) - parseTime(alert.raisedAt))}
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
