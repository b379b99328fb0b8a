import type { Summary, Trend } from '../api/history';
import { duration, SECOND, weekdayName } from '../text/time';
import { count, percent } from '../text/words';

const list = (items: string[]) => new Intl.ListFormat('en-GB').format(items);
const times = (amount: number) => ['never', 'once', 'twice'][amount] ?? `${amount} times`;

export const timeOf = (seconds: number) => duration(seconds * SECOND);

/** A change of less than a tenth is noise. */
export function changeOf({ percent: change }: Trend): string | null {
  if (change === null) return null;
  return Math.abs(change) < 10 ? 'about as usual' : `${Math.round(Math.abs(change))}% ${change > 0 ? 'more' : 'less'} than usual`;
}

/** The week in plain words. They speak only of what was measured. */
export function sentencesOf(week: Summary, days: Summary[]): string[] {
  const { walkingSeconds, lyingSeconds, sittingSeconds } = week.comparison;
  const fallDays = days.filter((day) => day.falls > 0).map((day) => weekdayName(day.date));
  const falls = week.falls > 0 ? `Fell ${times(week.falls)}, on ${list(fallDays)}.` : 'No fall was detected.';
  if (week.wearSeconds === 0) return [...(week.falls > 0 ? [falls] : []), 'No sensor was worn this week, so there is nothing to tell.'];

  const against = (trend: Trend) => (changeOf(trend) ? `, ${changeOf(trend)}` : '');
  const best = days.reduce((a, b) => (b.walkingSeconds > a.walkingSeconds ? b : a));
  const inBed = days.filter((day) => day.lyingSeconds > 20 * 3600).map((day) => weekdayName(day.date));
  return [
    falls,
    week.falseAlarms > 0 && `Staff marked ${count(week.falseAlarms, 'fall alert')} as a false alarm.`,
    walkingSeconds.perDay === null
      ? `Walked ${timeOf(week.walkingSeconds)} so far.`
      : `Walked ${timeOf(walkingSeconds.perDay)} a day${against(walkingSeconds)}.`,
    week.comparison.days > 1 && best.walkingSeconds >= 60 && `The most was ${timeOf(best.walkingSeconds)}, on ${weekdayName(best.date)}.`,
    lyingSeconds.perDay !== null && `Lay ${timeOf(lyingSeconds.perDay)} a day${against(lyingSeconds)}.`,
    sittingSeconds.perDay !== null && `Sat ${timeOf(sittingSeconds.perDay)} a day${against(sittingSeconds)}.`,
    inBed.length > 0 && `Lay for more than 20 hours on ${list(inBed)}.`,
    week.overdueTurns > 0 && `A turn was overdue ${times(week.overdueTurns)}.`,
    `Sensors were worn and sending for ${percent(week.wearSeconds / (week.daySeconds - week.futureSeconds))} of the time.`,
  ].filter((sentence) => sentence !== false);
}
