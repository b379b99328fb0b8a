import { refreshSession, session, userId } from '../session/session';
import { after, elapsedNow, elapsedSince } from '../time/clock';
import { LONG_AGO } from '../time/moments';
import { SECOND } from '../time/units';
import { forgetAlerts, reloadAlerts } from './alerts';
import { HubLink } from './HubLink';
import { Latch } from './Latch';
import { expectLink, isLive } from './link';
import { forgetMissed } from './missed';
import { forgetPeople, reloadPeople } from './people';

const RECONCILE_EVERY = 30 * SECOND;
const POLL_EVERY = 3 * SECOND;
const RECONNECT_AFTER = SECOND;

/** While the service answers but the hub does not open, the last try of each round is by long polling. */
const TRIES_A_ROUND = 4;

/** Keeps this screen live for whoever is signed in, for as long as the page is open. */
export function startLive() {
  let signedOut: Latch | undefined;
  userId.subscribe((id) => {
    signedOut?.set();
    forgetAlerts();
    forgetPeople();
    forgetMissed();
    if (!id) {
      return;
    }
    signedOut = new Latch();
    expectLink();
    void Promise.allSettled([reloadAlerts(), reloadPeople()]);
    void stayConnected(signedOut);
  });
  void reconcile();

  // Browsers do not freeze a hidden tab that holds a lock.
  void navigator.locks?.request('bsn.live', { mode: 'shared' }, () => new Promise(() => {}));
}

async function stayConnected(signedOut: Latch) {
  let refusals = 0;
  while (!signedOut.isSet) {
    const isLastTry = refusals % TRIES_A_ROUND === TRIES_A_ROUND - 1;
    const link = new HubLink(isLastTry ? 'polling' : 'webSockets');
    const opened = await link.run(signedOut.whenSet);
    if (signedOut.isSet) {
      return;
    }
    const answers = await serviceAnswers();
    if (answers && !opened) {
      refusals++;
    } else {
      refusals = 0;
    }
    await after(RECONNECT_AFTER);
  }
}

/** A WebSocket does not say why it failed, so this asks whether the service is there and the sign-in still good. */
async function serviceAnswers() {
  try {
    await refreshSession();
    return true;
  } catch {
    return false;
  }
}

/** A second way for alerts to arrive, in case the hub loses one or cannot be reached. */
async function reconcile() {
  let readAt = LONG_AGO;
  while (true) {
    const isCalm = isLive.peek() || session.peek()?.user === null;
    if (!isCalm || elapsedSince(readAt) >= RECONCILE_EVERY) {
      readAt = elapsedNow();
      await readEverything();
    }
    await after(POLL_EVERY);
  }
}

async function readEverything() {
  const reads = [refreshSession()];
  if (userId.peek()) {
    reads.push(reloadAlerts(), reloadPeople());
  }
  await Promise.allSettled(reads);
}
