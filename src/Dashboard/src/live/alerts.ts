import { batch, computed, signal } from '@preact/signals';
import type { Alert } from '../api/alerts';
import { getAll, post } from '../api/client';
import { ms } from '../text/time';

const PRIORITIES = ['high', 'medium', 'low'];
const STATES = ['open', 'acknowledged', 'resolved'];

/** Each alert's newest version, and when it was heard. A resolved one stays until the next reload, so that an old answer cannot reopen it. */
const known = signal(new Map<string, { alert: Alert; heard: number }>());
let news = 0;
let newestReload = 0;

/** Changes whenever an alert does, for the lists that show resolved alerts too. */
export const alertsVersion = signal(0);

/** The smaller, the more urgent: by priority, and a person before equipment. */
export const urgencyOf = (alert: Alert) => PRIORITIES.indexOf(alert.priority) * 2 + Number(alert.technical);

/** Alerts that are not resolved, the most urgent first, and then the oldest. */
export const activeAlerts = computed(() =>
  [...known.value.values()]
    .map(({ alert }) => alert)
    .filter((alert) => alert.state !== 'resolved')
    .sort((a, b) => urgencyOf(a) - urgencyOf(b) || ms(a.raisedAt) - ms(b.raisedAt) || a.id.localeCompare(b.id)),
);

export const openAlerts = computed(() => activeAlerts.value.filter((alert) => alert.state === 'open'));

export const alertsBySubject = computed(() => {
  const bySubject = new Map<string, Alert[]>();
  for (const alert of activeAlerts.value) {
    for (const id of alert.subject === null ? alert.subjects : [alert.subject]) bySubject.set(id, [...(bySubject.get(id) ?? []), alert]);
  }
  return bySubject;
});

/** States only move forward, so they order two versions even when two servers' clocks disagree. */
function newer(held: Alert | undefined, arrived: Alert): Alert {
  if (!held) return arrived;
  const lead = STATES.indexOf(held.state) - STATES.indexOf(arrived.state) || ms(held.updatedAt) - ms(arrived.updatedAt);
  return lead > 0 ? held : arrived;
}

export function receiveAlert(alert: Alert) {
  batch(() => {
    known.value = new Map(known.value).set(alert.id, { alert: newer(known.value.get(alert.id)?.alert, alert), heard: ++news });
    alertsVersion.value++;
  });
}

/** Makes the stored alerts the truth, but keeps whatever the hub said while they were being read. */
export async function reloadAlerts() {
  const asked = ++news;
  const stored = await getAll<Alert>('/alerts', { state: 'open,acknowledged' });
  if (asked < newestReload) return;
  newestReload = asked;
  const next = new Map([...known.value].filter(([, { heard }]) => heard > asked));
  for (const alert of stored) {
    next.set(alert.id, { alert: newer(known.value.get(alert.id)?.alert, alert), heard: next.get(alert.id)?.heard ?? asked });
  }
  const before = JSON.stringify(activeAlerts.value);
  known.value = next;
  if (JSON.stringify(activeAlerts.value) !== before) alertsVersion.value++;
}

export function forgetAlerts() {
  newestReload = ++news;
  known.value = new Map();
}

export const acknowledge = (alert: Alert) => post<Alert>(`/alerts/${alert.id}/acknowledge`).then(receiveAlert);

export const resolve = (alert: Alert, outcome: string | null, note: string | null) =>
  post<Alert>(`/alerts/${alert.id}/resolve`, { outcome, note }).then(receiveAlert);
