import type { Alert } from '../api/alerts';
import { Badge } from '../ui/layout';

const OUTCOMES = { confirmed: 'Confirmed', false_alarm: 'False alarm' };

export const outcomeOf = (alert: Alert) => alert.outcome && OUTCOMES[alert.outcome];

export function StateBadge({ alert }: { alert: Alert }) {
  if (alert.state === 'open') {
    return <Badge tone="bad">Not acknowledged</Badge>;
  }
  if (alert.state === 'acknowledged') {
    return <Badge tone="warning">Acknowledged</Badge>;
  }
  const ending = alert.resolvedBy ? 'Resolved' : 'Ended by itself';
  return <Badge>{outcomeOf(alert) ?? ending}</Badge>;
}
