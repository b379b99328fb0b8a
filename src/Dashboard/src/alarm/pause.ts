import { computed, signal } from '@preact/signals';
import { now } from '../time/clock';
import { plus, type ServiceTime } from '../time/moments';
import { MINUTE, SECOND } from '../time/units';
import { alarms, isInsistent, keysOf } from './alarms';

const PAUSE = 2 * MINUTE;

const pause = signal<{ until: ServiceTime; covers: Set<string> } | null>(null);

/** A pause holds only for the alarms that were sounding when it began. */
export const sounding = computed(() => alarms.value.filter(({ key }) => !pause.value?.covers.has(key)));

export const canPause = computed(() => sounding.value.some(isInsistent));
export const pausedUntil = computed(() => (canPause.value ? undefined : pause.value?.until));

export function pauseSound() {
  pause.value = { until: plus(now.value, PAUSE), covers: keysOf(alarms.value) };
}

export function resumeSound() {
  pause.value = null;
}

export function endSpentPause() {
  if (!pause.value) {
    return;
  }
  const { until, covers } = pause.value;
  const left = until - now.value;
  const clockWasSetBack = left > PAUSE + SECOND;
  const coversNothing = !alarms.value.some(({ key }) => covers.has(key));
  if (left <= 0 || clockWasSetBack || coversNothing) {
    resumeSound();
  }
}
