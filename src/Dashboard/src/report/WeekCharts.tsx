import { missingSeconds, wasWorn, type Summary } from '../api/history';
import { GROUP_ORDER, groupOf, GROUPS } from '../text/postures';
import { dayName, durationOfSeconds, shortWeekdayName } from '../text/time';
import { count, NO_VALUE, withCommas } from '../text/words';
import { Badge } from '../ui/layout';

const NAMES = { ...GROUPS, none: 'No data' };

type Part = keyof typeof NAMES;

const PARTS: Part[] = [...GROUP_ORDER, 'none'];

/** Leaves room in a column for its number and its day. */
const TALLEST_BAR_PERCENT = 76;

function secondsOf(day: Summary, part: Part) {
  if (part === 'none') {
    return missingSeconds(day);
  }
  let total = 0;
  for (const [posture, seconds] of Object.entries(day.postureSeconds)) {
    if (groupOf(posture) === part) {
      total += seconds;
    }
  }
  return total;
}

const hasPart = (day: Summary, part: Part) => secondsOf(day, part) >= 1;

/** Each day as one bar, divided among the postures. */
export function PostureWeek({ days }: { days: Summary[] }) {
  const present = PARTS.filter((part) => days.some((day) => hasPart(day, part)));
  return (
    <>
      <ul class="week">
        {days.map((day) => (
          <PostureDay key={day.date} day={day} />
        ))}
      </ul>
      <ul class="legend" aria-hidden="true">
        {present.map((part) => (
          <li>
            <i class="swatch" data-group={part} /> {NAMES[part]}
          </li>
        ))}
      </ul>
    </>
  );
}

function PostureDay({ day }: { day: Summary }) {
  const parts = PARTS.filter((part) => hasPart(day, part));
  const textOf = (part: Part) => `${NAMES[part]} ${durationOfSeconds(secondsOf(day, part))}`;
  const shareOf = (part: Part) => `${(100 * secondsOf(day, part)) / day.daySeconds}%`;
  const description = parts.length > 0 ? parts.map(textOf).join(', ') : 'Still to come';
  return (
    <li>
      <span>{dayName(day.date)}</span>
      <div class="parts" role="img" aria-label={description}>
        {parts.map((part) => (
          <i class="swatch" data-group={part} title={textOf(part)} style={{ width: shareOf(part) }} />
        ))}
      </div>
      {day.falls > 0 && <Badge tone="bad">{count(day.falls, 'fall')}</Badge>}
    </li>
  );
}

export function StepsWeek({ days }: { days: Summary[] }) {
  const most = Math.max(1, ...days.map((day) => day.steps));
  return (
    <ul class="bars">
      {days.map((day) => (
        <li key={day.date}>
          <strong>{wasWorn(day) ? withCommas(day.steps) : NO_VALUE}</strong>
          <i style={{ height: `${(TALLEST_BAR_PERCENT * day.steps) / most}%` }} />
          <span class="muted">{shortWeekdayName(day.date)}</span>
        </li>
      ))}
    </ul>
  );
}
