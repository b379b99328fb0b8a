import { computed } from '@preact/signals';
import { titleOf, whoOf, withRoom } from '../alerts/kinds';
import type { Alert } from '../api/alerts';
import { openAlerts } from '../live/alerts';
import { fault, FAULTS } from '../live/link';
import { clockTime } from '../text/time';
import { dotted } from '../text/words';
import type { Melody } from './melodies';
import type { Message } from './notifications';

/** Its key changes when the same thing calls anew. */
interface Alarm extends Message {
  melody: Melody;
}

function alarmOf(alert: Alert): Alarm {
  return {
    key: `${alert.id}/${alert.priority}/${alert.escalationLevel}`,
    melody: alert.priority,
    title: withRoom(titleOf(alert), alert),
    body: dotted([`${whoOf(alert)} at ${clockTime(alert.at)}`, alert.cause]),
  };
}

/** Everything that calls for somebody. */
export const alarms = computed(() => {
  const all = openAlerts.value.map(alarmOf);
  if (fault.value) {
    all.push({ key: fault.value, melody: 'technical', ...FAULTS[fault.value] });
  }
  return all;
});

/** A low alarm sounds once. All others repeat, and give a notification. */
export const isInsistent = (alarm: Alarm) => alarm.melody !== 'low';

export const keysOf = (some: Alarm[]) => new Set(some.map(({ key }) => key));
