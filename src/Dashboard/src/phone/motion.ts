import { elapsedNow, serviceNow } from '../time/clock';
import { asMeasured, minus, plus } from '../time/moments';
import { SECOND } from '../time/units';
import { Resampler, type Piece } from './Resampler';

const MILLI_G_PER_MS2 = 1000 / 9.80665;
const LARGEST_DRIFT = SECOND;
const STOPPED_AFTER = SECOND;

/** Must be called from a tap: an iPhone asks for permission only then. */
export async function allowMotion() {
  if (!isSecureContext) {
    throw new Error('A phone shares its motion only with an HTTPS page. Ask for a link that starts with https.');
  }
  if (!('DeviceMotionEvent' in window)) {
    throw new Error('This browser has no motion sensor.');
  }
  const events = DeviceMotionEvent as { requestPermission?: () => Promise<string> };
  const permission = await events.requestPermission?.();
  if (permission === 'denied') {
    throw new Error('Motion was not allowed. Close the browser, open the link again and allow it.');
  }
}

/** Measures until the returned function is called. */
export function measureMotion(emit: (piece: Piece) => void): () => void {
  const resampler = new Resampler(emit);
  // The phone measures by the service's clock, because its own may be wrong.
  let pageOpenedAt = asMeasured(0);
  let quiet: number | undefined;

  function read({ accelerationIncludingGravity: reading, timeStamp }: DeviceMotionEvent) {
    if (reading?.x == null || reading.y == null || reading.z == null) {
      return;
    }
    // The page's own timer is even, but stops while the phone sleeps. Follow it until it is a second off.
    const estimate = minus(asMeasured(serviceNow()), elapsedNow());
    if (Math.abs(estimate - pageOpenedAt) > LARGEST_DRIFT) {
      pageOpenedAt = estimate;
    }
    resampler.add({
      at: plus(pageOpenedAt, timeStamp),
      x: reading.x * MILLI_G_PER_MS2,
      y: reading.y * MILLI_G_PER_MS2,
      z: reading.z * MILLI_G_PER_MS2,
    });
    clearTimeout(quiet);
    quiet = setTimeout(() => resampler.finish(), STOPPED_AFTER);
  }

  addEventListener('devicemotion', read);
  return () => {
    removeEventListener('devicemotion', read);
    resampler.finish();
  };
}
