import type { Summary } from '../api/history';
import { GROUP_ORDER, groupOf, GROUPS } from '../text/postures';
import { dayName, duration, SECOND } from '../text/time';
import { count } from '../text/words';
import { Badge } from '../ui/layout';

const NAMES = { ...GROUPS, none: 'No data' };

function partsOf(day: Summary) {
  const postures = Object.entries(day.postureSeconds);
  const parts: [keyof typeof NAMES, number][] = GROUP_ORDER.map((group) => [
    group,
    postures.reduce((sum, [posture, seconds]) => sum + (groupOf(posture) === group ? seconds : 0), 0),
  ]);
  parts.push(['none', day.noDataSeconds - day.futureSeconds]);
  return parts
    .filter(([, seconds]) => seconds >= 1)
    .map(([group, seconds]) => ({ group, seconds, text: `${NAMES[group]} ${duration(seconds * SECOND)}` }));
}

/** Each day as one bar, divided among the postures. */
export function PostureWeek({ days }: { days: Summary[] }) {
  const present = new Set(days.flatMap(partsOf).map(({ group }) => group));
  return (
    <>
      <ul class="week">
        {days.map((day) => (
          <li key={day.date}>
            <span>{dayName(day.date)}</span>
            <div
              class="parts"
              role="img"
              aria-label={
                partsOf(day)
                  .map(({ text }) => text)
                  .join(', ') || 'Still to come'
              }
            >
              {partsOf(day).map(({ group, seconds, text }) => (
                <i class="swatch" data-group={group} title={text} style={{ width: `${(100 * seconds) / day.daySeconds}%` }} />
              ))}
            </div>
            {day.falls > 0 && <Badge tone="bad">{count(day.falls, 'fall')}</Badge>}
          </li>
        ))}
      </ul>
      <ul class="legend" aria-hidden="true">
        {[...GROUP_ORDER, 'none' as const]
          .filter((group) => present.has(group))
          .map((group) => (
            <li>
              <i class="swatch" data-group={group} /> {NAMES[group]}
            </li>
          ))}
      </ul>
    </>
  );
}

export function StepsWeek({ days }: { days: Summary[] }) {
  const most = Math.max(1, ...days.map((day) => day.steps));
  return (
    <ul class="bars">
      {days.map((day) => (
        <li key={day.date}>
          <strong>{day.wearSeconds > 0 ? day.steps.toLocaleString('en-GB') : '–'}</strong>
          <i style={{ height: `${(76 * day.steps) / most}%` }} />
          <span class="muted">{dayName(day.date).slice(0, 3)}</span>
        </li>
      ))}
    </ul>
  );
}
