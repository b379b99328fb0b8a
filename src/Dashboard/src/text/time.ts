import { formatter } from '../time/formatter';
import type { UnixMs } from '../time/moments';
import { DAY, HOUR, MINUTE, SECOND } from '../time/units';

/** Further off than this, a time of day alone could be taken for today's. */
const NEEDS_DATE_BEYOND = 12 * HOUR;

export const clockTime = formatter({ hour: '2-digit', minute: '2-digit' });
export const exactTime = formatter({ timeStyle: 'medium' });
export const dateAndTime = formatter({ day: 'numeric', month: 'short', hour: '2-digit', minute: '2-digit' });
export const fullTime = formatter({ dateStyle: 'medium', timeStyle: 'medium' });
export const fullDate = formatter({ dateStyle: 'medium' });

/** The time of day, with the date when its `distance` from now is great. */
export const clearTime = (time: UnixMs | string, distance: number) => (distance > NEEDS_DATE_BEYOND ? dateAndTime(time) : clockTime(time));

const weekdayAndDate = formatter({ weekday: 'short', day: 'numeric', month: 'short' });
const longDate = formatter({ dateStyle: 'long' });
const weekday = formatter({ weekday: 'long' });
export const dayName = (date: string) => weekdayAndDate(date, 'UTC');
export const shortWeekdayName = (date: string) => dayName(date).slice(0, 'Mon'.length);
export const longDayName = (date: string) => longDate(date, 'UTC');
export const weekdayName = (date: string) => weekday(date, 'UTC');

export function duration(span: number): string {
  const whole = Math.max(0, span);
  if (whole < MINUTE) {
    return `${Math.floor(whole / SECOND)} s`;
  }
  if (whole < HOUR) {
    return `${Math.floor(whole / MINUTE)} min`;
  }
  if (whole >= 2 * DAY) {
    return `${Math.floor(whole / DAY)} days`;
  }
  const hours = Math.floor(whole / HOUR);
  const minutes = Math.floor((whole % HOUR) / MINUTE);
  return minutes ? `${hours} h ${minutes} min` : `${hours} h`;
}

export const durationOfSeconds = (seconds: number) => duration(seconds * SECOND);

/** A duration that changes once a minute, for screens that should keep still. */
export const calmDuration = (span: number) => (span < MINUTE ? 'under 1 min' : duration(span));

/** Such as "1:05". */
export function countdown(span: number): string {
  const seconds = Math.ceil(span / SECOND);
  const secondsOfMinute = String(seconds % 60).padStart(2, '0');
  return `${Math.floor(seconds / 60)}:${secondsOfMinute}`;
}
