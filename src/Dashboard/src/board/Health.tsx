import { useComputed, useSignal } from '@preact/signals';
import { BatteryLow, BatteryMedium, CirclePause, Radio, RotateCw, ShieldOff, Unplug } from 'lucide';
import type { Person, Sensor } from '../api/people';
import { roughlyNow } from '../live/clock';
import { isLive } from '../live/link';
import { statusOf, type LiveStatus } from '../live/people';
import { calmDuration, clockTime, dateAndTime, HOUR, MINUTE, ms, SECOND } from '../text/time';
import { count, inWords, percent, sensorName } from '../text/words';
import { Icon } from '../ui/Icon';
import { isStale } from './Now';

const ICONS = {
  turn: RotateCw,
  pause: CirclePause,
  silent: Unplug,
  low: BatteryLow,
  battery: BatteryMedium,
  sensors: Radio,
  falls: ShieldOff,
};

type Note = [icon: keyof typeof ICONS, text: string, warning?: boolean];

const TURN_WARNING = 15 * MINUTE;
const SILENT_AFTER = 10 * SECOND;

export const isSilent = (sensor: Sensor, status: LiveStatus) => ms(status.measuredAt) - ms(sensor.measuredAt) > SILENT_AFTER;

export const isPaused = (person: Person) => person.pause !== null && ms(person.pause.until) > roughlyNow.value;

function pauseNote({ until, reason }: NonNullable<Person['pause']>): Note {
  const time = (ms(until) - roughlyNow.value > 12 * HOUR ? dateAndTime : clockTime)(until);
  return ['pause', `Paused until ${time}${reason ? `: ${reason}` : ''}`, true];
}

function turnNote(at: string): Note {
  const left = ms(at) - roughlyNow.value;
  return ['turn', left > 0 ? `Turn in ${calmDuration(left)}` : `Turn overdue by ${calmDuration(-left)}`, left < TURN_WARNING];
}

function sensorNote(person: Person, status: LiveStatus): Note {
  const silent = status.sensors.filter((sensor) => isSilent(sensor, status));
  if (silent.length > 0) return ['silent', `${silent.map(sensorName).join(', ')} silent`, true];
  if (status.missingNodes.length > 0) return ['silent', `Needs: ${status.missingNodes.map(inWords).join(', ')}`, true];
  const battery = Math.min(...status.sensors.map((sensor) => sensor.battery ?? Infinity));
  const sensors = count(status.sensors.length, 'sensor');
  if (battery === Infinity) return ['sensors', sensors];
  return battery <= person.monitoring.lowBatteryLevel
    ? ['low', `Battery ${percent(battery)}`, true]
    : ['battery', `${sensors}, ${percent(battery)}`];
}

function notesOf(person: Person): Note[] {
  const status = statusOf(person.id).value;
  const notes: Note[] = [];
  if (status) notes.push(!isLive.value || isStale(person.id, status) ? ['silent', 'Sensors not heard'] : sensorNote(person, status));
  if (status?.nextTurnAt && !isPaused(person)) notes.push(turnNote(status.nextTurnAt));
  if (person.pause && isPaused(person)) notes.push(pauseNote(person.pause));
  if (person.coverage?.falls === false) notes.push(['falls', 'Falls are not detected', true]);
  return notes.length > 0 ? notes : [['sensors', 'No sensors']];
}

/** Sensors, the next turn, and any pause. */
export function Health({ person }: { person: Person }) {
  const latest = useSignal(person);
  latest.value = person;
  // As text, so that a frame that changes no word draws nothing.
  const notes = JSON.parse(useComputed(() => JSON.stringify(notesOf(latest.value))).value) as Note[];
  return (
    <p class="health">
      {notes.map(([icon, text, warning]) => (
        <span class={warning ? 'warning' : undefined}>
          <Icon of={ICONS[icon]} /> {text}
        </span>
      ))}
    </p>
  );
}
