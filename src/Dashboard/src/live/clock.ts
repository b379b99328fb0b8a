import { computed, signal } from '@preact/signals';
import { ms, SECOND, type Instant } from '../text/time';

let offset = 0;

/** The service's time. A wall screen's own clock may be far off, which would make old data look fresh. */
export const serverNow = () => Date.now() + offset;

/** The service's time, once a second. */
export const now = signal(serverNow());

/** The same, for what need not be drawn every second. */
export const roughlyNow = computed(() => now.value - (now.value % (10 * SECOND)));

const tick = () => (now.value = serverNow());

export function setClock(serverTime: Instant) {
  const measured = ms(serverTime) - Date.now();
  if (Math.abs(measured - offset) < SECOND) return;
  offset = measured;
  tick();
}

export function startClock() {
  const ticker = new Worker(new URL('./ticker.ts', import.meta.url));
  ticker.onmessage = tick;
  ticker.onerror = () => setInterval(tick, SECOND);
  document.addEventListener('visibilitychange', tick);
}

/** Waits by the ticker, which a hidden tab does not slow down. It ends on the first tick after about that long. */
export function after(span: number): Promise<void> {
  const due = performance.now() + span - SECOND / 2;
  return new Promise((resolve) => {
    const stop = now.subscribe(() => {
      if (performance.now() < due) return;
      stop();
      resolve();
    });
  });
}
