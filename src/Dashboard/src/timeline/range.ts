import type { Span } from '../api/history';
import { endOfDay, startOfDay } from '../time/calendar';
import { asMeasured, minus, plus, type MeasuredTime } from '../time/moments';
import { HOUR, MINUTE, SECOND } from '../time/units';

export interface Range {
  from: MeasuredTime;
  to: MeasuredTime;
}

const SHORTEST = 10 * SECOND;
const LONGEST_STEP = 12 * HOUR;
const STEPS = [
  ...[5, 15, 30].map((seconds) => seconds * SECOND),
  ...[1, 2, 5, 10, 15, 30].map((minutes) => minutes * MINUTE),
  ...[1, 2, 3, 6].map((hours) => hours * HOUR),
];

export const rangeOfDay = (date: string, zone: string): Range => ({
  from: asMeasured(startOfDay(date, zone)),
  to: asMeasured(endOfDay(date, zone)),
});

export const lengthOf = (range: Range) => range.to - range.from;
export const middleOf = (range: Range) => asMeasured((range.from + range.to) / 2);
export const holds = (range: Range, time: MeasuredTime) => time >= range.from && time <= range.to;
export const spansIn = (range: Range, spans: Span[]) => spans.filter((span) => span.end > range.from && span.start < range.to);

export const clamp = (value: number, least: number, most: number) => Math.min(most, Math.max(least, value));

/** A range of about that length around that middle, moved to lie inside `limits`. */
export function rangeWithin(limits: Range, middle: MeasuredTime, wanted: number): Range {
  const length = clamp(Math.round(wanted), SHORTEST, lengthOf(limits));
  const start = clamp(middle - length / 2, limits.from, limits.to - length);
  const from = asMeasured(Math.round(start));
  return { from, to: plus(from, length) };
}

/** At most about `most` round times inside the range, counted from the day's start. */
export function ticksOf(range: Range, dayStart: MeasuredTime, most: number): { step: number; ticks: MeasuredTime[] } {
  const step = STEPS.find((candidate) => lengthOf(range) / candidate <= most) ?? LONGEST_STEP;
  const stepsBefore = Math.ceil((range.from - dayStart) / step);
  // A label nearer to the edge would stick out.
  const end = minus(range.to, step / 3);
  const ticks = [];
  for (let tick = plus(dayStart, stepsBefore * step); tick < end; tick = plus(tick, step)) {
    ticks.push(tick);
  }
  return { step, ticks };
}
