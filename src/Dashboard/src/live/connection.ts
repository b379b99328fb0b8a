import { refreshSession, session, userId } from '../session/session';
import { SECOND } from '../text/time';
import { forgetAlerts, reloadAlerts } from './alerts';
import { after } from './clock';
import { runConnection } from './hub';
import { expectLink, isLive } from './link';
import { missed } from './missed';
import { forgetPeople, reloadPeople } from './people';

const RECONCILE_EVERY = 30 * SECOND;
const POLL_EVERY = 3 * SECOND;

const succeeds = (work: Promise<unknown>) =>
  work.then(
    () => true,
    () => false,
  );

/** Keeps this screen live for whoever is signed in, for as long as the page is open. */
export function startLive() {
  let leave = () => {};
  userId.subscribe((id) => {
    leave();
    forgetAlerts();
    forgetPeople();
    missed.value = null;
    if (!id) return;
    let current = true;
    const signedOut = new Promise<void>((resolve) => (leave = () => ((current = false), resolve())));
    expectLink();
    void Promise.allSettled([reloadAlerts(), reloadPeople()]);
    void stayConnected(() => current, signedOut);
  });
  void reconcile();

  // Browsers do not freeze a hidden tab that holds a lock.
  void navigator.locks?.request('bsn.live', { mode: 'shared' }, () => new Promise(() => {}));
}

async function stayConnected(isCurrent: () => boolean, signedOut: Promise<void>) {
  for (let refusals = 0; isCurrent(); await after(SECOND)) {
    const opened = await runConnection(refusals % 4 === 3, signedOut);
    // A WebSocket does not say why it failed, so ask whether the service is there and the sign-in still good.
    const answers = isCurrent() && (await succeeds(refreshSession()));
    refusals = answers && !opened ? refusals + 1 : 0;
  }
}

/** A second way for alerts to arrive, in case the hub loses one or cannot be reached. */
async function reconcile() {
  for (let readAt = -Infinity; ; await after(POLL_EVERY)) {
    const calm = isLive.peek() || session.peek()?.user === null;
    if (calm && performance.now() - readAt < RECONCILE_EVERY) continue;
    readAt = performance.now();
    await Promise.allSettled([refreshSession(), ...(userId.peek() ? [reloadAlerts(), reloadPeople()] : [])]);
  }
}
