export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

/** An ISO 8601 time or Unix milliseconds. */
export type Instant = string | number;

export const ms = (time: Instant) => (typeof time === 'number' ? time : Date.parse(time));
export const iso = (time: number) => new Date(time).toISOString();

/** Making a formatter is slow, so each zone's is kept. Without a zone, times are the browser's. */
function formatter(options: Intl.DateTimeFormatOptions, locale = 'en-GB') {
  const byZone = new Map<string | undefined, Intl.DateTimeFormat>();
  return (time: Instant, zone?: string) => {
    const format = byZone.get(zone) ?? new Intl.DateTimeFormat(locale, { ...options, hourCycle: 'h23', timeZone: zone });
    byZone.set(zone, format);
    return format.format(ms(time));
  };
}

export const clockTime = formatter({ hour: '2-digit', minute: '2-digit' });
export const exactTime = formatter({ timeStyle: 'medium' });
export const dateAndTime = formatter({ day: 'numeric', month: 'short', hour: '2-digit', minute: '2-digit' });
export const fullTime = formatter({ dateStyle: 'medium', timeStyle: 'medium' });
export const fullDate = formatter({ dateStyle: 'medium' });

/** The calendar day as YYYY-MM-DD, which is how Swedish writes it. */
export const dateOf = formatter({ dateStyle: 'short' }, 'sv-SE');

const weekdayAndDate = formatter({ weekday: 'short', day: 'numeric', month: 'short' });
const longDate = formatter({ dateStyle: 'long' });
const weekday = formatter({ weekday: 'long' });
export const dayName = (date: string) => weekdayAndDate(date, 'UTC');
export const longDayName = (date: string) => longDate(date, 'UTC');
export const weekdayName = (date: string) => weekday(date, 'UTC');
export const addDays = (date: string, days: number) => iso(ms(date) + days * DAY).slice(0, 10);

/** What a `datetime-local` input shows for an instant. */
export const wallTime = (time: Instant, zone?: string) => `${dateOf(time, zone)}T${exactTime(time, zone)}`;

/** The instant at which the zone's clocks show `wall`. A time that the clocks skip gives the one after the skip. */
export function instantOf(wall: string, zone?: string): number {
  const asUtc = ms(`${wall}Z`);
  const candidates = [asUtc - DAY, asUtc + DAY].map((near) => asUtc - (ms(`${wallTime(near, zone)}Z`) - near));
  return candidates.find((candidate) => ms(`${wallTime(candidate, zone)}Z`) === asUtc) ?? Math.max(...candidates);
}

export const startOfDay = (date: string, zone?: string) => instantOf(`${date}T00:00:00`, zone);

export function duration(span: number): string {
  const whole = Math.max(0, span);
  if (whole < MINUTE) return `${Math.floor(whole / SECOND)} s`;
  if (whole < HOUR) return `${Math.floor(whole / MINUTE)} min`;
  if (whole >= 2 * DAY) return `${Math.floor(whole / DAY)} days`;
  const minutes = Math.floor((whole % HOUR) / MINUTE);
  return `${Math.floor(whole / HOUR)} h${minutes ? ` ${minutes} min` : ''}`;
}

/** A duration that changes once a minute, for screens that should keep still. */
export const calmDuration = (span: number) => (span < MINUTE ? 'under 1 min' : duration(span));
