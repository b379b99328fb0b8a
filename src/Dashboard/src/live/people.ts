import { batch, computed, signal, type Signal } from '@preact/signals';
import { getAll } from '../api/client';
import type { Person, Status, Ward } from '../api/people';
import { ms } from '../text/time';
import { serverNow } from './clock';

/** The admitted people whom this user may see; null until they are read. */
export const people = signal<Person[] | null>(null);
export const wards = signal<Ward[]>([]);

/** Changes when the service says that a person's record, or who may see it, has changed. */
export const peopleVersion = signal(0);

export const wardOptions = computed(() => wards.value.map(({ id, name }) => [id, name] as const));
export const wardName = (id: string | null) => wards.value.find((ward) => ward.id === id)?.name;

export interface LiveStatus extends Status {
  /** When it was measured, but never later than it arrived: a sensor whose clock runs ahead must not look fresh after it stops. */
  freshAt: number;
}

// A signal each, so that a frame redraws one tile and not the board.
const statuses = new Map<string, Signal<LiveStatus | null>>();
let reloads = 0;
let applied = 0;

export function statusOf(id: string) {
  const status = statuses.get(id) ?? signal(null);
  statuses.set(id, status);
  return status;
}

export function receiveStatus(id: string, status: Status) {
  const held = statusOf(id).peek();
  const lead = ms(status.measuredAt) - (held ? ms(held.measuredAt) : 0);
  // A status from a clock that ran ahead gives way to the true ones.
  if (lead < 0 && held && ms(held.measuredAt) <= serverNow()) return;
  statusOf(id).value = { ...status, freshAt: held && lead === 0 ? held.freshAt : Math.min(ms(status.measuredAt), serverNow()) };
}

export async function reloadPeople() {
  const mine = ++reloads;
  const [found, theirWards] = await Promise.all([getAll<Person>('/subjects', { limit: 5000 }), getAll<Ward>('/wards')]);
  if (mine < applied) return;
  applied = mine;
  batch(() => {
    const present = new Set(found.map(({ id }) => id));
    statuses.forEach((status, id) => present.has(id) || (status.value = null));
    for (const { id, current, measuredAt, nextTurnAt, sensors, missingNodes } of found) {
      if (!measuredAt) continue;
      receiveStatus(id, {
        posture: current?.posture ?? null,
        since: current?.since ?? null,
        measuredAt,
        nextTurnAt,
        sensors,
        missingNodes,
      });
    }
    people.value = found;
    wards.value = theirWards;
  });
}

export function forgetPeople() {
  applied = ++reloads;
  statuses.clear();
  people.value = null;
  wards.value = [];
}
