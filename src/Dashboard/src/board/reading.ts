import { isStale } from '../live/freshness';
import { fault, isLive } from '../live/link';
import { statusOf, type LiveStatus } from '../live/people';
import { catchingUp } from '../live/watch';
import { postureName } from '../text/postures';
import { calmDuration, clearTime, duration } from '../text/time';
import { ageOf } from '../time/clock';
import { parseTime } from '../time/moments';

/** What can be said about a person. Only what is true at present has a posture. */
export type Reading = { title: string; detail: string } & ({ state: 'present'; posture: string } | { state: 'waiting' | 'lost' });

const UPDATING: Reading = { state: 'waiting', title: 'Updating…', detail: '' };

function lastNewsOf({ freshAt, posture }: LiveStatus) {
  const time = clearTime(freshAt, ageOf(freshAt));
  return posture ? `At ${time}: ${postureName(posture).toLowerCase()}` : `Last heard at ${time}`;
}

function staleReadingOf(status: LiveStatus): Reading {
  if (catchingUp.value > 0) {
    return UPDATING;
  }
  return { state: 'lost', title: `No signal for ${duration(ageOf(status.freshAt))}`, detail: lastNewsOf(status) };
}

function freshReadingOf({ posture, since, measuredAt }: LiveStatus): Reading {
  if (!posture || !since) {
    return { state: 'waiting', title: 'Starting…', detail: 'The first signal has arrived' };
  }
  const lasted = parseTime(measuredAt) - parseTime(since);
  return { state: 'present', posture, title: postureName(posture), detail: `for ${calmDuration(lasted)}` };
}

export function readingOf(id: string): Reading {
  const status = statusOf(id).value;
  if (fault.value) {
    return { state: 'lost', title: 'Not live', detail: status ? lastNewsOf(status) : '' };
  }
  if (!isLive.value) {
    return UPDATING;
  }
  if (!status) {
    return { state: 'lost', title: 'No data yet', detail: 'No sensor has sent anything' };
  }
  if (isStale(id, status)) {
    return staleReadingOf(status);
  }
  return freshReadingOf(status);
}
