import { signal } from '@preact/signals';
import type { Alert } from '../api/alerts';
import { get, type Page } from '../api/client';
import { ms } from '../text/time';
import { urgencyOf } from './alerts';
import { serverNow } from './clock';

/** Alerts raised while this screen was not live, including those that somebody else has closed since. */
export const missed = signal<{ from: number; to: number; alerts: Alert[] } | null>(null);

export async function findMissed(since: number) {
  const raised: Alert[] = [];
  for (let cursor: string | null = ''; cursor !== null;) {
    const page: Page<Alert> = await get('/alerts', { limit: 100, cursor });
    const recent = page.items.filter((alert) => ms(alert.raisedAt) > since);
    raised.push(...recent);
    cursor = recent.length === page.items.length ? page.next : null;
  }
  if (raised.length === 0) return;
  const earlier = missed.value?.alerts.filter((alert) => !raised.some(({ id }) => id === alert.id)) ?? [];
  const alerts = [...earlier, ...raised].sort((a, b) => urgencyOf(a) - urgencyOf(b));
  missed.value = { from: missed.value?.from ?? since, to: serverNow(), alerts };
}
