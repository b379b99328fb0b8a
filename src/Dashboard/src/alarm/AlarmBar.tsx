import { Check } from 'lucide';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { kindOf, roomName, titleOf, toneOf, whoOf } from '../alerts/kinds';
import type { Alert } from '../api/alerts';
import { acknowledge, openAlerts } from '../live/alerts';
import { now } from '../live/clock';
import { clockTime, dateAndTime, duration, HOUR, ms } from '../text/time';
import { count, inWords } from '../text/words';
import { Action } from '../ui/Action';
import { Icon } from '../ui/Icon';

const ROWS = 2;
const SETTLE_MS = 700;

/** Open alerts, on every page. One of high priority is never folded away. */
export function AlarmBar() {
  const [unfolded, setUnfolded] = useState(false);
  const open = openAlerts.value;
  const rows = Math.max(ROWS, open.filter((alert) => alert.priority === 'high').length);
  const shown = unfolded ? open : open.slice(0, rows);
  const moved = useMoved(shown.map((alert) => alert.id));
  return (
    <section class="alarms" aria-label="Alarms">
      <div class="unseen" role="alert">
        {shown.map((alert) => (
          <p key={alert.id}>{`${titleOf(alert)}: ${whoOf(alert)}${alert.room ? `, ${roomName(alert.room)}` : ''}.`}</p>
        ))}
      </div>
      <ul>
        {shown.map((alert) => (
          <AlarmRow key={alert.id} alert={alert} held={moved.includes(alert.id)} />
        ))}
      </ul>
      {rows > ROWS && <p class="tally">{count(rows, 'alarm')} of high priority</p>}
      {open.length > rows && (
        <button class="fold" aria-expanded={unfolded} onClick={() => setUnfolded(!unfolded)}>
          {unfolded ? 'Show fewer' : `Show ${count(open.length - rows, 'more alert')}`}
        </button>
      )}
    </section>
  );
}

/** The rows that have just appeared or moved. A tap that was meant for what was there before must not acknowledge them unseen. */
function useMoved(ids: string[]): string[] {
  const before = useRef(ids);
  const [moved, setMoved] = useState<string[]>([]);
  useLayoutEffect(() => {
    const replaced = ids.filter((id, row) => before.current[row] !== id || moved.includes(id));
    before.current = ids;
    setMoved(replaced);
    const timer = setTimeout(() => setMoved([]), SETTLE_MS);
    return () => clearTimeout(timer);
  }, [ids.join()]);
  return moved;
}

function AlarmRow({ alert, held }: { alert: Alert; held: boolean }) {
  const age = now.value - ms(alert.at);
  const notes = [
    alert.technical ? 'Technical' : `${inWords(alert.priority)} priority`,
    `${(age > 12 * HOUR ? dateAndTime : clockTime)(alert.at)}, ${duration(age)} ago`,
    alert.late && 'Reported late',
    alert.gotUpAt && 'Got up again',
    alert.escalationLevel > 0 && 'Escalated',
  ];
  return (
    <li class={`alarm ${toneOf(alert)}`}>
      <span class="lamp">
        <Icon of={kindOf(alert).icon} />
      </span>
      <a href={`/alerts/${alert.id}`}>
        <span class="what">
          <strong>{titleOf(alert)}</strong> <bdi>{whoOf(alert)}</bdi> {alert.room && <bdi class="room">{roomName(alert.room)}</bdi>}
        </span>
        <span class="when">
          {notes.filter(Boolean).join(' · ')}
          {alert.kind !== 'fall' && alert.cause && <span class="wide-only"> · {alert.cause}</span>}
        </span>
      </a>
      <Action
        icon={Check}
        held={held}
        label={`Acknowledge: ${titleOf(alert)}, ${whoOf(alert)}`}
        failure="Not acknowledged."
        run={() => acknowledge(alert)}
      >
        Acknowledge
      </Action>
    </li>
  );
}
