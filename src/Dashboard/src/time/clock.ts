import { computed, signal } from '@preact/signals';
import { asMeasured, minus, plus, type ElapsedTime, type MeasuredTime, type ServiceTime } from './moments';
import { SECOND } from './units';

// The only module that reads the browser's clocks.

const ROUGH_STEP = 10 * SECOND;

/** Less than this may be the time that the answer took. */
const SMALLEST_CORRECTION = SECOND;

let serviceLead = 0;

/** A wall screen's own clock may be far off, which would make old data look fresh. */
export const serviceNow = () => (Date.now() + serviceLead) as ServiceTime;

export const elapsedNow = () => performance.now() as ElapsedTime;
export const elapsedSince = (time: ElapsedTime) => elapsedNow() - time;

/** The service's time, once a second. */
export const now = signal(serviceNow());

/** The same, for what need not be drawn every second. */
export const roughlyNow = computed(() => minus(now.value, now.value % ROUGH_STEP));

/** How long ago a device measured something, if its clock is right. It changes once a second. */
export const ageOf = (time: MeasuredTime) => asMeasured(now.value) - time;

function tick() {
  now.value = serviceNow();
}

export function setClock(serviceTime: ServiceTime) {
  const lead = serviceTime - Date.now();
  if (Math.abs(lead - serviceLead) < SMALLEST_CORRECTION) {
    return;
  }
  serviceLead = lead;
  tick();
}

export function startClock() {
  const ticker = new Worker(new URL('./ticker.ts', import.meta.url));
  ticker.onmessage = tick;
  ticker.onerror = () => setInterval(tick, SECOND);
  document.addEventListener('visibilitychange', tick);
}

/** Waits by the ticker, which a hidden tab does not slow down. It ends on the tick that is nearest to that long. */
export function after(span: number): Promise<void> {
  const due = plus(elapsedNow(), span - SECOND / 2);
  return new Promise((resolve) => {
    const stop = now.subscribe(() => {
      if (elapsedNow() < due) {
        return;
      }
      stop();
      resolve();
    });
  });
}
