import { formatter } from './formatter';
import { iso, type UnixMs } from './moments';
import { DAY, DAYS_A_WEEK } from './units';

// A date is YYYY-MM-DD, and a wall time is YYYY-MM-DDTHH:MM:SS. Neither has a zone.

/** The first date that can be chosen. */
export const EARLIEST_DATE = '2000-01-01';

/** Swedish writes dates as YYYY-MM-DD. */
export const dateOf = formatter({ dateStyle: 'short' }, 'sv-SE');

const timeOfDay = formatter({ timeStyle: 'medium' });

export const addDays = (date: string, days: number) => iso(Date.parse(date) + days * DAY).slice(0, 'YYYY-MM-DD'.length);

export function mondayOf(date: string) {
  const daysSinceSunday = new Date(date).getUTCDay();
  const daysSinceMonday = (daysSinceSunday + DAYS_A_WEEK - 1) % DAYS_A_WEEK;
  return addDays(date, -daysSinceMonday);
}

/** What a `datetime-local` input shows for an instant. */
export const wallTime = (time: UnixMs, zone?: string) => `${dateOf(time, zone)}T${timeOfDay(time, zone)}`;

const readAsUtc = (wall: string) => Date.parse(`${wall}Z`);
const offsetAt = (time: number, zone?: string) => readAsUtc(wallTime(time, zone)) - time;

/** The instant at which the zone's clocks show `wall`. A time that the clocks skip gives the one after the skip. */
export function instantOf(wall: string, zone?: string): UnixMs {
  const asUtc = readAsUtc(wall);
  // The two offsets differ when the clocks change around that day.
  const candidates = [asUtc - offsetAt(asUtc - DAY, zone), asUtc - offsetAt(asUtc + DAY, zone)];
  const exact = candidates.find((candidate) => readAsUtc(wallTime(candidate, zone)) === asUtc);
  return exact ?? Math.max(...candidates);
}

export const startOfDay = (date: string, zone?: string) => instantOf(`${date}T00:00:00`, zone);
export const endOfDay = (date: string, zone?: string) => startOfDay(addDays(date, 1), zone);
