import { computed, effect, signal } from '@preact/signals';
import { roomName, titleOf, whoOf } from '../alerts/kinds';
import { openAlerts } from '../live/alerts';
import { now } from '../live/clock';
import { fault, FAULTS } from '../live/link';
import { clockTime, MINUTE, SECOND } from '../text/time';
import { pageTitle } from '../ui/layout';
import { notifyOf, type Message } from './notifications';
import { play, silence, type Melody } from './sound';

interface Alarm extends Message {
  melody: Melody;
}

const PAUSE = 2 * MINUTE;

/** The most urgent first. A low alarm sounds once. */
const REPEAT: [Melody, number][] = [
  ['high', 6 * SECOND],
  ['technical', 15 * SECOND],
  ['medium', 20 * SECOND],
  ['low', Infinity],
];

/** Everything that calls for somebody, by a key that changes when it calls anew. */
const alarms = computed(() => {
  const all = new Map<string, Alarm>();
  for (const alert of openAlerts.value) {
    all.set(`${alert.id}/${alert.priority}/${alert.escalationLevel}`, {
      melody: alert.priority,
      title: `${titleOf(alert)}${alert.room ? `, ${roomName(alert.room)}` : ''}`,
      body: `${whoOf(alert)} at ${clockTime(alert.at)}`,
    });
  }
  if (fault.value) all.set(fault.value, { melody: 'technical', ...FAULTS[fault.value] });
  return all;
});

const pause = signal<{ until: number; covers: Set<string> } | null>(null);

/** A pause holds only for the alarms that were sounding when it began. */
const sounding = computed(() => [...alarms.value].filter(([key]) => !pause.value?.covers.has(key)));

export const canPause = computed(() => sounding.value.some(([, alarm]) => alarm.melody !== 'low'));
export const pausedUntil = computed(() => (canPause.value ? undefined : pause.value?.until));
export const pauseSound = () => (pause.value = { until: now.value + PAUSE, covers: new Set(alarms.value.keys()) });
export const resumeSound = () => (pause.value = null);

export function startAlarm() {
  let heard = new Set<string>();
  let playedAt = 0;

  effect(() => {
    const held = pause.value;
    if (!held) return;
    const left = held.until - now.value;
    // More than a whole pause is left only when the clock was set back.
    if (left <= 0 || left > PAUSE + SECOND || ![...held.covers].some((key) => alarms.value.has(key))) resumeSound();
  });

  effect(() => {
    const waited = Math.abs(now.value - playedAt);
    const [melody, every] = REPEAT.find(([wanted]) => sounding.value.some(([, alarm]) => alarm.melody === wanted)) ?? [];
    if (!melody || !every) {
      if (heard.size > 0) silence();
      heard = new Set();
      return;
    }
    const isNew = sounding.value.some(([key, alarm]) => alarm.melody === melody && !heard.has(key));
    if ((isNew || waited >= every) && play(melody)) {
      playedAt = now.value;
      heard = new Set(sounding.value.map(([key]) => key));
    }
  });

  effect(() => notifyOf(new Map([...alarms.value].filter(([, alarm]) => alarm.melody !== 'low'))));

  effect(() => {
    const [first] = openAlerts.value;
    const parts = [fault.value && 'NOT LIVE', first && `(${openAlerts.value.length}) ${titleOf(first)}`, pageTitle.value, 'BsnCloud'];
    document.title = parts.filter(Boolean).join(' · ');
  });
}
