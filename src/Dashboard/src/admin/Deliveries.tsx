import { usePages } from '../api/usePages';
import { exactTime, fullTime } from '../text/time';
import { inWords } from '../text/words';
import type { Iso, ServiceTime } from '../time/moments';
import { Badge, Card } from '../ui/layout';
import { LoadedTable } from '../ui/Table';

export interface Delivery {
  id: string;
  event: string;
  alert: string | null;
  at: Iso<ServiceTime>;
  state: 'pending' | 'delivered' | 'failed';
  attempts: number;
  nextAttemptAt: Iso<ServiceTime> | null;
  status: number | null;
  error: string | null;
}

export const EVENTS: Record<string, string> = {
  'alert.raised': 'Raised',
  'alert.escalated': 'Escalated',
  'alert.acknowledged': 'Acknowledged',
  'alert.resolved': 'Resolved',
};

const TONES = { delivered: 'good', pending: 'warning', failed: 'bad' };

function attemptsOf({ attempts, nextAttemptAt }: Delivery) {
  return nextAttemptAt ? `${attempts}, next at ${exactTime(nextAttemptAt)}` : String(attempts);
}

export function DeliveryState({ of: { state } }: { of: Delivery }) {
  return <Badge tone={TONES[state]}>{inWords(state)}</Badge>;
}

export function Deliveries({ id, name, version }: { id: string; name: string; version: unknown }) {
  const deliveries = usePages<Delivery>(`/webhooks/${id}/deliveries`, {}, version);
  return (
    <Card title={`Deliveries to ${name}`}>
      <LoadedTable
        from={deliveries}
        keyOf={(delivery) => delivery.id}
        empty="Nothing has been sent yet."
        columns={{
          When: ({ at }) => <time>{fullTime(at)}</time>,
          Event: ({ event, alert }) => (alert ? <a href={`/alerts/${alert}`}>{EVENTS[event]}</a> : inWords(event)),
          State: (delivery) => <DeliveryState of={delivery} />,
          Attempts: attemptsOf,
          Answer: ({ error, status }) => error ?? status,
        }}
      />
    </Card>
  );
}
