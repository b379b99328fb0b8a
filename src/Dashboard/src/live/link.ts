import { computed, signal } from '@preact/signals';
import { expired, session, user } from '../session/session';
import { now, serviceNow } from '../time/clock';
import type { Iso, ServiceTime } from '../time/moments';
import { SECOND } from '../time/units';

export const FAULTS = {
  connection: {
    title: 'Not live: no connection',
    body: 'New alarms may not reach this screen. Check on people in person. It keeps trying.',
  },
  database: { title: 'Not live: the database is down', body: 'No alarm can be raised. Check on people in person, and call IT.' },
  workers: { title: 'Not live: nothing is being analysed', body: 'No alarm can be raised. Check on people in person, and call IT.' },
  behind: { title: 'Not live: the service is running behind', body: 'Alarms will come late. Check on people in person, and call IT.' },
  space: { title: 'Not live: the server’s disk is full', body: 'No alarm can be raised. Check on people in person, and call IT.' },
  alerting: { title: 'Not live: a fall may raise no alarm', body: 'Check on people in person, and call IT.' },
  signedOut: { title: 'Signed out: this screen shows no alarms', body: 'The sign-in has ended. Sign in again.' },
};

type Fault = keyof typeof FAULTS;

export interface Heartbeat {
  serverTime: Iso<ServiceTime>;
  database: boolean;
  workers: boolean;
  lagSeconds: number;
  /** Why a fall now would not be alerted, as a name and in words; null when it would be. */
  fault: string | null;
  cause: string | null;
}

/** The service's faults that have a banner of their own. */
const FAULT_OF: Record<string, Fault> = { database: 'database', disk_full: 'space', no_worker: 'workers', behind: 'behind' };

/** Three missed heartbeats. */
export const PATIENCE = 6.5 * SECOND;
const MOST_LAG_SECONDS = 10;

/** The last moment when everything worked and this screen had all alerts; null before the first. */
export const lastLiveAt = signal<ServiceTime | null>(null);
const expectedSince = signal(serviceNow());
const cause = signal<Fault>('connection');
const servicesWords = signal<string | null>(null);
const connected = signal(false);

// Either way, because a clock that is set back must not buy time.
const isRecent = (time: ServiceTime | null) => time !== null && Math.abs(now.value - time) < PATIENCE;

/** Being live takes fresh proof. It is never the mere absence of an error. */
export const isLive = computed(() => connected.value && isRecent(lastLiveAt.value));

/** Why the screen has not been live for long enough to raise the alarm. */
export const fault = computed((): Fault | null => {
  if (expired.value) {
    return 'signedOut';
  }
  const nobodyIsSignedIn = session.value !== null && !user.value;
  if (nobodyIsSignedIn) {
    return null;
  }
  const waitingSince = lastLiveAt.value ?? expectedSince.value;
  return isRecent(waitingSince) ? null : cause.value;
});

/** What the service says of its own fault. */
export const faultCause = computed(() => (expired.value ? null : servicesWords.value));

function problemOf(beat: Heartbeat): Fault | null {
  if (beat.fault) {
    return FAULT_OF[beat.fault] ?? 'alerting';
  }
  if (!beat.database) {
    return 'database';
  }
  if (!beat.workers) {
    return 'workers';
  }
  if (beat.lagSeconds > MOST_LAG_SECONDS) {
    return 'behind';
  }
  return null;
}

/** `hasAlerts` says whether the alerts have been read since this connection began. */
export function receiveHeartbeat(beat: Heartbeat, hasAlerts: boolean) {
  const problem = problemOf(beat);
  cause.value = problem ?? 'connection';
  servicesWords.value = beat.cause;
  if (problem || !hasAlerts) {
    return;
  }
  lastLiveAt.value = serviceNow();
  connected.value = true;
}

export function noteDisconnected() {
  connected.value = false;
  cause.value = 'connection';
  servicesWords.value = null;
}

export function expectLink() {
  lastLiveAt.value = null;
  expectedSince.value = serviceNow();
}
