import { serverNow } from '../live/clock';
import { SECOND } from '../text/time';
import { Resampler, type Piece } from './Resampler';

const MILLI_G_PER_MS2 = 1000 / 9.80665;

/** Must be called from a tap: an iPhone asks for permission only then. */
export async function allowMotion() {
  if (!isSecureContext) throw new Error('A phone shares its motion only with an HTTPS page. Ask for a link that starts with https.');
  if (!('DeviceMotionEvent' in window)) throw new Error('This browser has no motion sensor.');
  const events = DeviceMotionEvent as { requestPermission?: () => Promise<string> };
  if ((await events.requestPermission?.()) === 'denied')
    throw new Error('Motion was not allowed. Close the browser, open the link again and allow it.');
}

/** Measures until the returned function is called. */
export function measureMotion(emit: (piece: Piece) => void): () => void {
  const resampler = new Resampler(emit);
  let origin = 0;
  let quiet: number | undefined;

  function read({ accelerationIncludingGravity: reading, timeStamp }: DeviceMotionEvent) {
    if (reading?.x == null || reading.y == null || reading.z == null) return;
    // The page's own timer is even, but stops while the phone sleeps. Follow it until it is a second off.
    const measured = serverNow() - performance.now();
    if (Math.abs(measured - origin) > SECOND) origin = measured;
    resampler.add(origin + timeStamp, [reading.x * MILLI_G_PER_MS2, reading.y * MILLI_G_PER_MS2, reading.z * MILLI_G_PER_MS2]);
    clearTimeout(quiet);
    quiet = setTimeout(() => resampler.finish(), SECOND);
  }

  addEventListener('devicemotion', read);
  return () => {
    removeEventListener('devicemotion', read);
    resampler.finish();
  };
}
