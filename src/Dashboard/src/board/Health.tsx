import { useSignal } from '@preact/signals';
import { BatteryLow, BatteryMedium, CirclePause, Radio, RotateCw, ShieldOff, Unplug } from 'lucide';
import type { Pause, Person, Sensor } from '../api/people';
import { isSilent, isStale, pauseOf } from '../live/freshness';
import { isLive } from '../live/link';
import { coverageOf, statusOf, type LiveStatus } from '../live/people';
import { calmDuration, clearTime } from '../text/time';
import { count, inWords, percent, sensorName } from '../text/words';
import { roughlyNow } from '../time/clock';
import { asMeasured, parseTime, type MeasuredTime } from '../time/moments';
import { MINUTE } from '../time/units';
import { Icon } from '../ui/Icon';
import { useSteady } from '../ui/useSteady';

const ICONS = {
  turn: RotateCw,
  pause: CirclePause,
  silent: Unplug,
  low: BatteryLow,
  battery: BatteryMedium,
  sensors: Radio,
  falls: ShieldOff,
};

interface Note {
  icon: keyof typeof ICONS;
  text: string;
  look?: 'warning' | 'unprotected';
}

const TURN_WARNING = 15 * MINUTE;

const warn = (icon: Note['icon'], text: string): Note => ({ icon, text, look: 'warning' });

function pauseNote({ until, reason }: Pause): Note {
  const left = parseTime(until) - roughlyNow.value;
  const text = `Paused until ${clearTime(until, left)}`;
  return warn('pause', reason ? `${text}: ${reason}` : text);
}

function turnNote(due: MeasuredTime): Note {
  const left = due - asMeasured(roughlyNow.value);
  const text = left > 0 ? `Turn in ${calmDuration(left)}` : `Turn overdue by ${calmDuration(-left)}`;
  return left < TURN_WARNING ? warn('turn', text) : { icon: 'turn', text };
}

function sensorNote(person: Person, status: LiveStatus): Note {
  if (!isLive.value || isStale(person.id, status)) {
    return { icon: 'silent', text: 'Sensors not heard' };
  }
  const silent = status.sensors.filter((sensor) => isSilent(sensor, status));
  if (silent.length > 0) {
    return warn('silent', `${silent.map(sensorName).join(', ')} silent`);
  }
  if (status.missingNodes.length > 0) {
    return warn('silent', `Needs: ${status.missingNodes.map(inWords).join(', ')}`);
  }
  return batteryNote(person, status.sensors);
}

function batteryNote(person: Person, sensors: Sensor[]): Note {
  const howMany = count(sensors.length, 'sensor');
  const levels = sensors.map((sensor) => sensor.battery).filter((level) => level != null);
  if (levels.length === 0) {
    return { icon: 'sensors', text: howMany };
  }
  const lowest = Math.min(...levels);
  if (lowest <= person.monitoring.lowBatteryLevel) {
    return warn('low', `Battery ${percent(lowest)}`);
  }
  return { icon: 'battery', text: `${howMany}, ${percent(lowest)}` };
}

function notesOf(person: Person): Note[] {
  const status = statusOf(person.id).value;
  const pause = pauseOf(person);
  const notes: Note[] = [];
  if (status) {
    notes.push(sensorNote(person, status));
  }
  if (pause) {
    notes.push(pauseNote(pause));
  } else if (status?.nextTurnAt) {
    notes.push(turnNote(parseTime(status.nextTurnAt)));
  }
  if (notes.length === 0) {
    notes.push({ icon: 'sensors', text: 'No sensors' });
  }
  if (coverageOf(person)?.falls === false) {
    notes.unshift({ icon: 'falls', text: 'Falls are not detected', look: 'unprotected' });
  }
  return notes;
}

/** Sensors, the next turn, and any pause. */
export function Health({ person }: { person: Person }) {
  // As a signal, so that a changed record gives new notes.
  const record = useSignal(person);
  record.value = person;
  const notes = useSteady(() => notesOf(record.value));
  return (
    <p class="health">
      {notes.map(({ icon, text, look }) => (
        <span class={look}>
          <Icon of={ICONS[icon]} /> {text}
        </span>
      ))}
    </p>
  );
}
