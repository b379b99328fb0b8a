import { get } from '../api/client';
import type { RawSignal } from '../api/history';
import { routeOf } from '../api/people';
import { useLoad } from '../api/useLoad';
import { now, serviceNow } from '../time/clock';
import { asMeasured, iso, minus } from '../time/moments';
import { SECOND } from '../time/units';
import { Empty } from '../ui/layout';
import { Loaded } from '../ui/Loaded';
import { SignalChart } from './SignalChart';

const WINDOW = 20 * SECOND;
const MOST_POINTS = 1200;

/** The window follows the clock and not the data, so a signal that has stopped slides out of view. */
export function LiveSignal({ id }: { id: string }) {
  const read = () => get<RawSignal>(routeOf(id, '/signal'), { from: iso(minus(serviceNow(), WINDOW)), points: MOST_POINTS });
  const load = useLoad(read, [id], { everyMs: document.hidden ? undefined : SECOND });
  const to = asMeasured(now.value);

  function chartsOf({ nodes }: RawSignal) {
    if (nodes.length === 0) {
      return <Empty>No raw signal in the last {WINDOW / SECOND} seconds.</Empty>;
    }
    return nodes.map((trace) => <SignalChart key={trace.node} trace={trace} from={minus(to, WINDOW)} to={to} />);
  }

  return <Loaded from={load}>{chartsOf}</Loaded>;
}
