import { get } from '../api/client';
import type { Signal } from '../api/history';
import { routeOf } from '../api/people';
import { useLoad } from '../api/useLoad';
import { now, serverNow } from '../live/clock';
import { iso, SECOND } from '../text/time';
import { Empty, Loaded } from '../ui/layout';
import { SignalChart } from './SignalChart';

const WINDOW = 20 * SECOND;

/** The window follows the clock and not the data, so a signal that has stopped slides out of view. */
export function LiveSignal({ id }: { id: string }) {
  const read = () => get<Signal>(routeOf(id, '/signal'), { from: iso(serverNow() - WINDOW), points: 1200 });
  const signal = useLoad(read, [id], { everyMs: document.hidden ? undefined : SECOND });
  const to = now.value;
  return (
    <Loaded from={signal}>
      {({ nodes }) =>
        nodes.length > 0 ? (
          nodes.map((trace) => <SignalChart key={trace.node} trace={trace} from={to - WINDOW} to={to} />)
        ) : (
          <Empty>No raw signal in the last {WINDOW / SECOND} seconds.</Empty>
        )
      }
    </Loaded>
  );
}
