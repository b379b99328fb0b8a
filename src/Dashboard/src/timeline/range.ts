import { HOUR, MINUTE, SECOND } from '../text/time';

/** Unix milliseconds. */
export interface Range {
  from: number;
  to: number;
}

const SHORTEST = 10 * SECOND;
const STEPS = [
  5 * SECOND,
  15 * SECOND,
  30 * SECOND,
  ...[1, 2, 5, 10, 15, 30].map((n) => n * MINUTE),
  ...[1, 2, 3, 6, 12].map((n) => n * HOUR),
];

export const lengthOf = (range: Range) => range.to - range.from;
export const middleOf = (range: Range) => (range.from + range.to) / 2;

/** A range of about that length around that middle, moved to lie inside `limits`. */
export function rangeWithin(limits: Range, middle: number, wanted: number): Range {
  const length = Math.min(lengthOf(limits), Math.max(SHORTEST, Math.round(wanted)));
  const from = Math.round(Math.min(limits.to - length, Math.max(limits.from, middle - length / 2)));
  return { from, to: from + length };
}

/** At most about `most` round times inside the range, counted from the day's start. */
export function ticksOf(range: Range, dayStart: number, most: number): { step: number; ticks: number[] } {
  const step = STEPS.find((candidate) => lengthOf(range) / candidate <= most) ?? 12 * HOUR;
  const ticks = [];
  for (let tick = dayStart + Math.ceil((range.from - dayStart) / step) * step; tick < range.to - step / 3; tick += step) ticks.push(tick);
  return { step, ticks };
}
