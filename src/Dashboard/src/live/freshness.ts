import { computed } from '@preact/signals';
import type { Pause, Person, Sensor, Status } from '../api/people';
import { ageOf, roughlyNow } from '../time/clock';
import { parseTime } from '../time/moments';
import { SECOND } from '../time/units';
import { people, type LiveStatus } from './people';

const STALE_AFTER = 8 * SECOND;

/** A gateway in edge mode, which only `layered-hmm` has, reports every 15 s and some seconds behind. */
const EDGE_STALE_AFTER = 35 * SECOND;

export const SENSOR_SILENT_AFTER = 10 * SECOND;

const mayUseEdgeMode = computed(() => {
  const layered = people.value?.filter(({ decoder }) => decoder === 'layered-hmm');
  return new Set(layered?.map(({ id }) => id));
});

export function isStale(id: string, status: LiveStatus) {
  const limit = mayUseEdgeMode.value.has(id) ? EDGE_STALE_AFTER : STALE_AFTER;
  return ageOf(status.freshAt) > limit;
}

/** While the person's other sensors go on sending. */
export const isSilent = (sensor: Sensor, status: Status) =>
  parseTime(status.measuredAt) - parseTime(sensor.measuredAt) > SENSOR_SILENT_AFTER;

/** The pause that holds at present, if any. */
export function pauseOf({ pause }: Person): Pause | null {
  const holds = pause !== null && parseTime(pause.until) > roughlyNow.value;
  return holds ? pause : null;
}
