import type { Alert } from '../api/alerts';
import { readPostures, type Span } from '../api/history';
import { useLoad } from '../api/useLoad';
import { groupOf, postureName } from '../text/postures';
import { duration, exactTime } from '../text/time';
import { roughlyNow } from '../time/clock';
import { minus, parseTime, plus } from '../time/moments';
import { MINUTE, SECOND } from '../time/units';
import { Card } from '../ui/layout';
import { Loaded } from '../ui/Loaded';
import { titleOf, toneOf } from './kinds';

const REACH = 30 * MINUTE;
const REFRESH_EVERY = 5 * SECOND;
const ROWS_EACH_SIDE = 4;

/** A posture is dated to the second, so the one that an event brings may start just before it. */
const EARLY_START = 2 * SECOND;

export function PosturesAround({ alert, subject }: { alert: Alert; subject: string }) {
  const at = parseTime(alert.at);
  const isGrowing = roughlyNow.value < plus(parseTime(alert.raisedAt), REACH);
  const read = () => readPostures(subject, minus(at, REACH), plus(at, REACH));
  const spans = useLoad(read, [alert.id], { everyMs: isGrowing ? REFRESH_EVERY : undefined });
  return (
    <Card title="Before and after" about={`Postures within ${duration(REACH)}.`}>
      <Loaded from={spans}>{(found) => <Sequence alert={alert} spans={found} />}</Loaded>
    </Card>
  );
}

function Sequence({ alert, spans }: { alert: Alert; spans: Span[] }) {
  const at = parseTime(alert.at);
  const earlier = spans.filter((span) => span.start < minus(at, EARLY_START));
  const later = spans.slice(earlier.length);
  return (
    <ol class="sequence">
      {earlier.slice(-ROWS_EACH_SIDE).map(rowOf)}
      <li class={`event ${toneOf(alert)}`}>
        <span>{exactTime(at)}</span> {titleOf(alert)}
      </li>
      {later.slice(0, ROWS_EACH_SIDE).map(rowOf)}
    </ol>
  );
}

function rowOf(span: Span) {
  return (
    <li key={span.start} data-group={groupOf(span.posture)}>
      <span class="muted">{exactTime(span.start)}</span> {postureName(span.posture)}{' '}
      <span class="muted">{duration(span.end - span.start)}</span>
    </li>
  );
}
