import { BatteryLow, BedSingle, Hourglass, RotateCw, Shirt, Siren, TriangleAlert, Unplug, WifiOff, Wrench, type IconNode } from 'lucide';
import type { Alert, AlertKind } from '../api/alerts';
import { count, inWords } from '../text/words';

export const KINDS: Record<AlertKind, { name: string; icon: IconNode }> = {
  fall: { name: 'Fall', icon: TriangleAlert },
  long_lie: { name: 'Still down after a fall', icon: Siren },
  bed_exit: { name: 'Bed exit', icon: BedSingle },
  turn_due: { name: 'Turn due', icon: RotateCw },
  inactivity: { name: 'No movement', icon: Hourglass },
  no_data: { name: 'No data', icon: WifiOff },
  node_silent: { name: 'Sensor silent', icon: Unplug },
  sensor_fault: { name: 'Sensor fault', icon: Wrench },
  not_worn: { name: 'Sensor not worn', icon: Shirt },
  low_battery: { name: 'Battery low', icon: BatteryLow },
};

/** A wall screen stays open across upgrades, so it may meet a kind that it does not know. */
export const kindNamed = (kind: string) => KINDS[kind as AlertKind] ?? { name: inWords(kind), icon: TriangleAlert };

export const kindOf = (alert: Alert) => kindNamed(alert.kind);

export const titleOf = (alert: Alert) => (alert.subject === null ? 'Gateway offline' : kindOf(alert).name);

export const whoOf = (alert: Alert) => alert.subjectName ?? alert.subject ?? count(alert.subjects.length, 'person', 'people');

/** The classes that colour whatever stands for an alert. */
export function toneOf(alert: Alert) {
  const concern = alert.technical ? 'technical' : 'patient';
  return `${alert.priority} ${concern}`;
}

/** Such as "12", "B12" or "B-12". */
const ROOM_NUMBER = /^\p{L}?[-.]?\d/u;

/** "12" as "Room 12"; a room that has a name keeps it. */
export const roomName = (room: string) => (ROOM_NUMBER.test(room) ? `Room ${room}` : room);

export const withRoom = (text: string, { room }: Alert) => (room ? `${text}, ${roomName(room)}` : text);
