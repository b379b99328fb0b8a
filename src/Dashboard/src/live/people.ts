import { batch, computed, signal, type Signal } from '@preact/signals';
import { getAll, LARGE_PAGE } from '../api/client';
import type { Person, Status, Ward } from '../api/people';
import { serviceNow } from '../time/clock';
import { asMeasured, earliest, parseTime, type MeasuredTime } from '../time/moments';

/** The admitted people whom this user may see; null until they are read. */
export const people = signal<Person[] | null>(null);
export const wards = signal<Ward[]>([]);

/** Changes when the service says that a person's record, or who may see it, has changed. */
export const peopleVersion = signal(0);

export const wardOptions = computed(() => wards.value.map(({ id, name }) => [id, name] as const));
export const wardName = (id: string | null) => wards.value.find((ward) => ward.id === id)?.name;
export const personName = (id: string) => people.value?.find((person) => person.id === id)?.name ?? id;

export interface LiveStatus extends Status {
  /** When it was measured, but never later than it arrived: a sensor whose clock runs ahead must not look fresh after it stops. */
  freshAt: MeasuredTime;
}

// A signal each, so that a frame redraws one tile and not the board.
const statuses = new Map<string, Signal<LiveStatus | null>>();
let newestAsked = 0;
let newestApplied = 0;

export function statusOf(id: string) {
  const status = statuses.get(id) ?? signal(null);
  statuses.set(id, status);
  return status;
}

/** A sensor's fault changes it from one frame to the next, so the status has the newest. */
export const coverageOf = (person: Person) => statusOf(person.id).value?.coverage ?? person.coverage;

/** An older status is dropped, but one from a clock that ran ahead gives way to the true ones. */
function outdates(held: Status, arrived: Status) {
  const heldAt = parseTime(held.measuredAt);
  const ranAhead = heldAt > asMeasured(serviceNow());
  return parseTime(arrived.measuredAt) < heldAt && !ranAhead;
}

function freshAtOf(arrived: Status, held: LiveStatus | null): MeasuredTime {
  const measuredAt = parseTime(arrived.measuredAt);
  const isRepeat = held !== null && parseTime(held.measuredAt) === measuredAt;
  if (isRepeat) {
    return held.freshAt;
  }
  return earliest(measuredAt, asMeasured(serviceNow()));
}

export function receiveStatus(id: string, arrived: Status) {
  const status = statusOf(id);
  const held = status.peek();
  if (held && outdates(held, arrived)) {
    return;
  }
  status.value = { ...arrived, freshAt: freshAtOf(arrived, held) };
}

function receiveStoredStatus({ id, current, measuredAt, nextTurnAt, sensors, missingNodes, coverage }: Person) {
  if (!measuredAt) {
    return;
  }
  receiveStatus(id, {
    posture: current?.posture ?? null,
    since: current?.since ?? null,
    measuredAt,
    nextTurnAt,
    sensors,
    missingNodes,
    coverage,
  });
}

function keepOnlyStatusesOf(present: Person[]) {
  const ids = new Set(present.map(({ id }) => id));
  for (const [id, status] of statuses) {
    if (!ids.has(id)) {
      status.value = null;
    }
  }
}

export async function reloadPeople() {
  newestAsked++;
  const asked = newestAsked;
  const [found, theirWards] = await Promise.all([getAll<Person>('/subjects', { limit: LARGE_PAGE }), getAll<Ward>('/wards')]);
  if (asked < newestApplied) {
    return;
  }
  newestApplied = asked;
  batch(() => {
    keepOnlyStatusesOf(found);
    found.forEach(receiveStoredStatus);
    people.value = found;
    wards.value = theirWards;
  });
}

export function forgetPeople() {
  // So that a reload that is under way is not applied.
  newestAsked++;
  newestApplied = newestAsked;
  statuses.clear();
  people.value = null;
  wards.value = [];
}
