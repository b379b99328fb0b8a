import { signal } from '@preact/signals';
import type { Alert } from '../api/alerts';
import { get, type Page } from '../api/client';
import { serviceNow } from '../time/clock';
import { parseTime, type ServiceTime } from '../time/moments';
import { byUrgency } from './alerts';

const PAGE = 100;

/** Alerts raised while this screen was not live, including those that somebody else has closed since. */
export const missed = signal<{ from: ServiceTime; to: ServiceTime; alerts: Alert[] } | null>(null);

/** The list has the newest first, so reading stops at the first page that holds an older alert. */
async function readRaisedAfter(since: ServiceTime) {
  const raised: Alert[] = [];
  let cursor: string | null = null;
  do {
    const page: Page<Alert> = await get('/alerts', { limit: PAGE, cursor });
    const recent = page.items.filter((alert) => parseTime(alert.raisedAt) > since);
    raised.push(...recent);
    if (recent.length < page.items.length) {
      break;
    }
    cursor = page.next;
  } while (cursor !== null);
  return raised;
}

export async function findMissed(since: ServiceTime) {
  const raised = await readRaisedAfter(since);
  if (raised.length === 0) {
    return;
  }
  const raisedIds = new Set(raised.map(({ id }) => id));
  const earlier = missed.value?.alerts.filter(({ id }) => !raisedIds.has(id)) ?? [];
  const alerts = [...earlier, ...raised].sort(byUrgency);
  missed.value = { from: missed.value?.from ?? since, to: serviceNow(), alerts };
}

export function forgetMissed() {
  missed.value = null;
}
