import type { Alert } from '../api/alerts';
import { get } from '../api/client';
import type { RawSignal } from '../api/history';
import { useLoad } from '../api/useLoad';
import { SignalChart } from '../signal/SignalChart';
import { roughlyNow } from '../time/clock';
import { parseTime, plus } from '../time/moments';
import { MINUTE, SECOND } from '../time/units';
import { Card, Empty } from '../ui/layout';
import { Loaded } from '../ui/Loaded';

/** The signal after the event is still on its way when the alert is raised. */
const GROWS_FOR = MINUTE;
const REFRESH_EVERY = 2 * SECOND;

export function SignalAround({ alert }: { alert: Alert }) {
  const isGrowing = roughlyNow.value < plus(parseTime(alert.raisedAt), GROWS_FOR);
  const load = useLoad(() => get<RawSignal>(`/alerts/${alert.id}/signal`), [alert.id], { everyMs: isGrowing ? REFRESH_EVERY : undefined });

  function chartsOf({ nodes, from, to }: RawSignal) {
    if (nodes.length === 0) {
      return <Empty>No raw signal is stored for this moment.</Empty>;
    }
    return nodes.map((trace) => (
      <SignalChart key={trace.node} trace={trace} from={parseTime(from)} to={parseTime(to)} mark={parseTime(alert.at)} />
    ));
  }

  return (
    <Card title="Signal around the event" about="The shaded band marks the event.">
      <Loaded from={load}>{chartsOf}</Loaded>
    </Card>
  );
}
