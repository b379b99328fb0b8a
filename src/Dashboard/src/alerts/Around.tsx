import type { Alert } from '../api/alerts';
import { get } from '../api/client';
import { readPostures, type Signal, type Span } from '../api/history';
import { useLoad } from '../api/useLoad';
import { roughlyNow } from '../live/clock';
import { SignalChart } from '../signal/SignalChart';
import { groupOf, postureName } from '../text/postures';
import { duration, exactTime, MINUTE, ms, SECOND } from '../text/time';
import { Card, Empty, Loaded } from '../ui/layout';
import { titleOf, toneOf } from './kinds';

const REACH = 30 * MINUTE;
const EACH_SIDE = 4;

export function PosturesAround({ alert, subject }: { alert: Alert; subject: string }) {
  const at = ms(alert.at);
  const everyMs = roughlyNow.value < ms(alert.raisedAt) + REACH ? 5 * SECOND : undefined;
  const spans = useLoad(() => readPostures(subject, at - REACH, at + REACH), [alert.id], { everyMs });
  const row = (span: Span) => (
    <li key={span.start} data-group={groupOf(span.posture)}>
      <span class="muted">{exactTime(span.start)}</span> {postureName(span.posture)}{' '}
      <span class="muted">{duration(span.end - span.start)}</span>
    </li>
  );
  return (
    <Card title="Before and after" about={`Postures within ${duration(REACH)}.`}>
      <Loaded from={spans}>
        {(all) => {
          // A posture is dated to the second, so the one that an event brings may start just before it.
          const before = all.filter((span) => span.start < at - 2 * SECOND);
          return (
            <ol class="sequence">
              {before.slice(-EACH_SIDE).map(row)}
              <li class={`event ${toneOf(alert)}`}>
                <span>{exactTime(at)}</span> {titleOf(alert)}
              </li>
              {all.slice(before.length, before.length + EACH_SIDE).map(row)}
            </ol>
          );
        }}
      </Loaded>
    </Card>
  );
}

export function SignalAround({ alert }: { alert: Alert }) {
  const everyMs = roughlyNow.value < ms(alert.raisedAt) + MINUTE ? 2 * SECOND : undefined;
  const signal = useLoad(() => get<Signal>(`/alerts/${alert.id}/signal`), [alert.id], { everyMs });
  return (
    <Card title="Signal around the event" about="The shaded band marks the event.">
      <Loaded from={signal}>
        {({ nodes, from, to }) =>
          nodes.length > 0 ? (
            nodes.map((trace) => <SignalChart key={trace.node} trace={trace} from={ms(from)} to={ms(to)} mark={ms(alert.at)} />)
          ) : (
            <Empty>No raw signal is stored for this moment.</Empty>
          )
        }
      </Loaded>
    </Card>
  );
}
