import { getAll } from '../api/client';
import { hasExpired, type GatewayHealth, type Key } from '../api/keys';
import { useLoad } from '../api/useLoad';
import { dateAndTime, duration } from '../text/time';
import { count, dotted } from '../text/words';
import { now } from '../time/clock';
import { parseTime } from '../time/moments';
import { MINUTE, SECOND } from '../time/units';
import { Badge, Card } from '../ui/layout';
import { LoadedTable } from '../ui/Table';
import { AddGateway } from './AddGateway';
import { RevokeKey } from './RevokeKey';

const REFRESH_EVERY = 10 * SECOND;
const SILENT_AFTER = 2 * MINUTE;

export function Gateways() {
  const gateways = useLoad(() => getAll<Key>('/gateways'), [], { everyMs: REFRESH_EVERY });
  return (
    <Card title="Gateways" about="Everything that sends frames, phones included." actions={<AddGateway primary onDone={gateways.reload} />}>
      <LoadedTable
        from={gateways}
        keyOf={(key) => key.id}
        empty="No gateways yet."
        columns={{
          Name: (key) => <strong>{key.name}</strong>,
          'Last contact': (key) => <Contact gateway={key} />,
          'Last report': (key) => key.health && <LastReport of={key.health} />,
          'Last rejection': (key) => <Rejection gateway={key} />,
        }}
        actions={(key) => <RevokeKey apiKey={key} onDone={gateways.reload} />}
      />
    </Card>
  );
}

function Contact({ gateway }: { gateway: Key }) {
  if (hasExpired(gateway)) {
    return <Badge>Key expired</Badge>;
  }
  if (!gateway.lastContactAt) {
    return <Badge>Never</Badge>;
  }
  const silent = now.value - parseTime(gateway.lastContactAt);
  if (silent < SILENT_AFTER) {
    return <Badge tone="good">{duration(silent)} ago</Badge>;
  }
  return <Badge tone="bad">Silent for {duration(silent)}</Badge>;
}

function Rejection({ gateway }: { gateway: Key }) {
  if (!gateway.lastRejectionAt) {
    return <span class="muted">None</span>;
  }
  return (
    <>
      {gateway.lastRejection}
      <small>{dateAndTime(gateway.lastRejectionAt)}</small>
    </>
  );
}

function LastReport({ of: health }: { of: GatewayHealth }) {
  const offset = Math.abs(health.clockOffsetMs ?? 0);
  const problems = [...(health.problems ?? [])];
  if (health.droppedFrames) {
    problems.push(`${count(health.droppedFrames, 'frame')} lost.`);
  }
  const facts = [
    `${count(health.spoolFrames ?? 0, 'frame')} waiting`,
    offset >= SECOND && `clock ${duration(offset)} off`,
    health.version && `version ${health.version}`,
  ];
  return (
    <>
      {problems.length > 0 ? <strong>{problems.join(' ')}</strong> : 'No problems'}
      <small>{dotted(facts)}</small>
    </>
  );
}
