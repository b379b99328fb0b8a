import { Check } from 'lucide';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { kindOf, roomName, titleOf, toneOf, whoOf, withRoom } from '../alerts/kinds';
import type { Alert } from '../api/alerts';
import { acknowledge, openAlerts } from '../live/alerts';
import { clearTime, duration } from '../text/time';
import { count, dotted, inWords } from '../text/words';
import { ageOf } from '../time/clock';
import { parseTime } from '../time/moments';
import { Action } from '../ui/Action';
import { Icon } from '../ui/Icon';

const USUAL_ROWS = 2;
const SETTLE_MS = 700;

function announcementOf(alert: Alert) {
  const whoAndWhere = withRoom(whoOf(alert), alert);
  return `${titleOf(alert)}: ${whoAndWhere}.`;
}

/** Open alerts, on every page. One of high priority is never folded away. */
export function AlarmBar() {
  const [unfolded, setUnfolded] = useState(false);
  const open = openAlerts.value;
  const high = open.filter((alert) => alert.priority === 'high');
  const rows = Math.max(USUAL_ROWS, high.length);
  const shown = unfolded ? open : open.slice(0, rows);
  const moved = useMoved(shown.map((alert) => alert.id));
  return (
    <section class="alarms" aria-label="Alarms">
      <div class="unseen" role="alert">
        {shown.map((alert) => (
          <p key={alert.id}>{announcementOf(alert)}</p>
        ))}
      </div>
      <ul>
        {shown.map((alert) => (
          <AlarmRow key={alert.id} alert={alert} held={moved.includes(alert.id)} />
        ))}
      </ul>
      {rows > USUAL_ROWS && <p class="tally">{count(rows, 'alarm')} of high priority</p>}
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
    const unsettled = ids.filter((id, row) => before.current[row] !== id || moved.includes(id));
    before.current = ids;
    setMoved(unsettled);
    const timer = setTimeout(() => setMoved([]), SETTLE_MS);
    return () => clearTimeout(timer);
  }, [ids.join()]);
  return moved;
}

function AlarmRow({ alert, held }: { alert: Alert; held: boolean }) {
  const age = ageOf(parseTime(alert.at));
  const notes = [
    alert.technical ? 'Technical' : `${inWords(alert.priority)} priority`,
    `${clearTime(alert.at, age)}, ${duration(age)} ago`,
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
          {dotted(notes)}
          {alert.cause && <span class={alert.kind === 'fall' ? undefined : 'wide-only'}> · {alert.cause}</span>}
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
