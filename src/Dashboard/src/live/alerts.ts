import { batch, computed, signal } from '@preact/signals';
import type { Alert, AlertState, Priority } from '../api/alerts';
import { getAll, post } from '../api/client';
import { parseTime } from '../time/moments';

interface Known {
  alert: Alert;
  /** The turn in which it was heard. */
  heard: number;
}

const PRIORITIES: Priority[] = ['high', 'medium', 'low'];
const STATES: AlertState[] = ['open', 'acknowledged', 'resolved'];

/** Each alert's newest version. A resolved one stays until the next reload, so that an old answer cannot reopen it. */
const known = signal(new Map<string, Known>());
let lastTurn = 0;
let newestReload = 0;

/** Puts the hub's messages and the reloads in one order. */
function nextTurn() {
  lastTurn++;
  return lastTurn;
}

/** Changes whenever an alert does, for the lists that show resolved alerts too. */
export const alertsVersion = signal(0);

/** The smaller, the more urgent: by priority, and a person before equipment. */
export function urgencyOf(alert: Alert) {
  const ofPatient = PRIORITIES.indexOf(alert.priority) * 2;
  return alert.technical ? ofPatient + 1 : ofPatient;
}

export const byUrgency = (a: Alert, b: Alert) => urgencyOf(a) - urgencyOf(b);
const byAge = (a: Alert, b: Alert) => parseTime(a.raisedAt) - parseTime(b.raisedAt);

/** Alerts that are not resolved, the most urgent first, and then the oldest. */
const activeAlerts = computed(() => {
  const all = [...known.value.values()].map(({ alert }) => alert);
  const active = all.filter((alert) => alert.state !== 'resolved');
  return active.sort((a, b) => byUrgency(a, b) || byAge(a, b) || a.id.localeCompare(b.id));
});

export const openAlerts = computed(() => activeAlerts.value.filter((alert) => alert.state === 'open'));

export const alertsBySubject = computed(() => {
  const bySubject = new Map<string, Alert[]>();
  for (const alert of activeAlerts.value) {
    const concerned = alert.subject === null ? alert.subjects : [alert.subject];
    for (const id of concerned) {
      const theirs = bySubject.get(id) ?? [];
      bySubject.set(id, [...theirs, alert]);
    }
  }
  return bySubject;
});

/** States only move forward, so they order two versions even when two servers' clocks disagree. */
function isNewer(alert: Alert, other: Alert) {
  const statesAhead = STATES.indexOf(alert.state) - STATES.indexOf(other.state);
  if (statesAhead !== 0) {
    return statesAhead > 0;
  }
  return parseTime(alert.updatedAt) > parseTime(other.updatedAt);
}

function newestVersionOf(arrived: Alert): Alert {
  const held = known.value.get(arrived.id)?.alert;
  return held && isNewer(held, arrived) ? held : arrived;
}

export function receiveAlert(alert: Alert) {
  const next = new Map(known.value);
  next.set(alert.id, { alert: newestVersionOf(alert), heard: nextTurn() });
  batch(() => {
    known.value = next;
    alertsVersion.value++;
  });
}

/** Makes the stored alerts the truth, but keeps whatever the hub said while they were being read. */
export async function reloadAlerts() {
  const asked = nextTurn();
  const stored = await getAll<Alert>('/alerts', { state: 'open,acknowledged' });
  if (asked < newestReload) {
    return;
  }
  newestReload = asked;

  const heardMeanwhile = [...known.value].filter(([, { heard }]) => heard > asked);
  const next = new Map(heardMeanwhile);
  for (const alert of stored) {
    const heard = next.get(alert.id)?.heard ?? asked;
    next.set(alert.id, { alert: newestVersionOf(alert), heard });
  }

  const before = JSON.stringify(activeAlerts.value);
  known.value = next;
  if (JSON.stringify(activeAlerts.value) !== before) {
    alertsVersion.value++;
  }
}

export function forgetAlerts() {
  newestReload = nextTurn();
  known.value = new Map();
}

export const acknowledge = (alert: Alert) => post<Alert>(`/alerts/${alert.id}/acknowledge`).then(receiveAlert);

export const resolve = (alert: Alert, outcome: string | null, note: string | null) =>
  post<Alert>(`/alerts/${alert.id}/resolve`, { outcome, note }).then(receiveAlert);
