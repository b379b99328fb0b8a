import { getAll } from '../api/client';
import type { GatewayHealth, Key } from '../api/keys';
import { useLoad } from '../api/useLoad';
import { now } from '../live/clock';
import { dateAndTime, duration, MINUTE, ms, SECOND } from '../text/time';
import { count } from '../text/words';
import { Badge, Card } from '../ui/layout';
import { LoadedTable } from '../ui/Table';
import { AddGateway } from './AddGateway';
import { hasExpired, Revoke } from './Keys';

export function Gateways() {
  const gateways = useLoad(() => getAll<Key>('/gateways'), [], { everyMs: 10 * SECOND });
  return (
    <Card title="Gateways" about="Everything that sends frames, phones included." actions={<AddGateway primary onDone={gateways.reload} />}>
      <LoadedTable
        from={gateways}
        keyOf={(key) => key.id}
        empty="No gateways yet."
        columns={{
          Name: (key) => <strong>{key.name}</strong>,
          'Last contact': (key) => <Contact gateway={key} />,
          'Last report': (key) => key.health && <Health of={key.health} />,
          'Last rejection': (key) =>
            key.lastRejectionAt ? (
              <>
                {key.lastRejection}
                <small>{dateAndTime(key.lastRejectionAt)}</small>
              </>
            ) : (
              <span class="muted">None</span>
            ),
        }}
        actions={(key) => <Revoke apiKey={key} onDone={gateways.reload} />}
      />
    </Card>
  );
}

function Contact({ gateway }: { gateway: Key }) {
  if (hasExpired(gateway)) return <Badge>Key expired</Badge>;
  if (!gateway.lastContactAt) return <Badge>Never</Badge>;
  const silent = now.value - ms(gateway.lastContactAt);
  return silent < 2 * MINUTE ? <Badge tone="good">{duration(silent)} ago</Badge> : <Badge tone="bad">Silent for {duration(silent)}</Badge>;
}

function Health({ of: health }: { of: GatewayHealth }) {
  const offset = Math.abs(health.clockOffsetMs ?? 0);
  const problems = [...(health.problems ?? []), ...(health.droppedFrames ? [`${count(health.droppedFrames, 'frame')} lost.`] : [])];
  const facts = [
    `${count(health.spoolFrames ?? 0, 'frame')} waiting`,
    offset >= SECOND && `clock ${duration(offset)} off`,
    health.version && `version ${health.version}`,
  ];
  return (
    <>
      {problems.length > 0 ? <strong>{problems.join(' ')}</strong> : 'No problems'}
      <small>{facts.filter(Boolean).join(' · ')}</small>
    </>
  );
}
