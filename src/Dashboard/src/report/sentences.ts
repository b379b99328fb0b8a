import { wasWorn, type Summary, type Trend } from '../api/history';
import { durationOfSeconds, weekdayName } from '../text/time';
import { count, percent } from '../text/words';
import { HOUR, SECOND } from '../time/units';

/** A smaller change is noise. */
const LEAST_CHANGE_PERCENT = 10;

/** Less is not worth naming as the best day. */
const LEAST_WALK_SECONDS = 60;

const BEDRIDDEN_HOURS = 20;
const SECONDS_AN_HOUR = HOUR / SECOND;

const times = (amount: number) => ['never', 'once', 'twice'][amount] ?? `${amount} times`;
const weekdaysOf = (days: Summary[]) => new Intl.ListFormat('en-GB').format(days.map((day) => weekdayName(day.date)));

export function changeOf({ percent: change }: Trend): string | null {
  if (change === null) {
    return null;
  }
  const size = Math.abs(change);
  if (size < LEAST_CHANGE_PERCENT) {
    return 'about as usual';
  }
  const direction = change > 0 ? 'more' : 'less';
  return `${Math.round(size)}% ${direction} than usual`;
}

function fallSentence(week: Summary, days: Summary[]) {
  if (week.falls === 0) {
    return null;
  }
  const fallDays = days.filter((day) => day.falls > 0);
  return `Fell ${times(week.falls)}, on ${weekdaysOf(fallDays)}.`;
}

function falseAlarmSentence({ falseAlarms }: Summary) {
  return falseAlarms > 0 ? `Staff marked ${count(falseAlarms, 'fall alert')} as a false alarm.` : null;
}

function perDaySentence(verb: string, trend: Trend) {
  if (trend.perDay === null) {
    return null;
  }
  const amount = `${verb} ${durationOfSeconds(trend.perDay)} a day`;
  const change = changeOf(trend);
  return change ? `${amount}, ${change}.` : `${amount}.`;
}

function bestWalkSentence(week: Summary, days: Summary[]) {
  const best = days.reduce((a, b) => (b.walkingSeconds > a.walkingSeconds ? b : a));
  const isWorthNaming = week.comparison.days > 1 && best.walkingSeconds >= LEAST_WALK_SECONDS;
  return isWorthNaming ? `The most was ${durationOfSeconds(best.walkingSeconds)}, on ${weekdayName(best.date)}.` : null;
}

function bedriddenSentence(days: Summary[]) {
  const inBed = days.filter((day) => day.lyingSeconds > BEDRIDDEN_HOURS * SECONDS_AN_HOUR);
  return inBed.length > 0 ? `Lay for more than ${BEDRIDDEN_HOURS} hours on ${weekdaysOf(inBed)}.` : null;
}

function overdueSentence({ overdueTurns }: Summary) {
  return overdueTurns > 0 ? `A turn was overdue ${times(overdueTurns)}.` : null;
}

function wearSentence(week: Summary) {
  const pastSeconds = week.daySeconds - week.futureSeconds;
  return `Sensors were worn and sending for ${percent(week.wearSeconds / pastSeconds)} of the time.`;
}

const told = (sentences: (string | null)[]) => sentences.filter((sentence) => sentence !== null);

/** The week in plain words. They speak only of what was measured. */
export function sentencesOf(week: Summary, days: Summary[]): string[] {
  const falls = fallSentence(week, days);
  if (!wasWorn(week)) {
    return told([falls, 'No sensor was worn this week, so there is nothing to tell.']);
  }

  const { walkingSeconds, lyingSeconds, sittingSeconds } = week.comparison;
  return told([
    falls ?? 'No fall was detected.',
    falseAlarmSentence(week),
    perDaySentence('Walked', walkingSeconds) ?? `Walked ${durationOfSeconds(week.walkingSeconds)} so far.`,
    bestWalkSentence(week, days),
    perDaySentence('Lay', lyingSeconds),
    perDaySentence('Sat', sittingSeconds),
    bedriddenSentence(days),
    overdueSentence(week),
    wearSentence(week),
  ]);
}
