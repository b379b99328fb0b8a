import { useEffect, useState } from 'preact/hooks';
import { dateAndTime, durationOfSeconds } from '../text/time';
import { elapsedNow, now } from '../time/clock';
import { LONG_AGO, parseTime, type ElapsedTime } from '../time/moments';
import { SECOND } from '../time/units';
import { Action } from '../ui/Action';
import { Icon } from '../ui/Icon';
import { keepAwake } from '../ui/keepAwake';
import { Facts, Notice } from '../ui/layout';
import { allowMotion, measureMotion } from './motion';
import type { Pass } from './pass';
import { senderStatusOf } from './senderStatus';
import { Uplink, type UplinkState } from './Uplink';

const CONFIRM_WITHIN = 4 * SECOND;

/** Measures into the uplink and keeps the screen on, while `running`. */
function useMeasuring(uplink: Uplink, running: boolean) {
  const [lastPieceAt, setLastPieceAt] = useState(LONG_AGO);
  const [awake, setAwake] = useState(true);
  useEffect(() => {
    if (!running) {
      return;
    }
    const letSleep = keepAwake(setAwake);
    const stop = measureMotion((piece) => {
      uplink.add(piece);
      setLastPieceAt(elapsedNow());
    });
    return () => {
      stop();
      letSleep();
    };
  }, [running]);
  return { lastPieceAt, awake };
}

export function Sender({ pass }: { pass: Pass }) {
  const [uplink] = useState(() => new Uplink(pass));
  useEffect(() => {
    void uplink.open();
  }, []);

  const [startedAt, setStartedAt] = useState<ElapsedTime | null>(null);
  const state = uplink.state.value;
  // Reading `now` also draws this every second, so that silence is noticed.
  const expired = state.expired || now.value > parseTime(pass.expiresAt);
  const running = startedAt !== null && !expired;
  const canStart = startedAt === null && !expired;
  const { lastPieceAt, awake } = useMeasuring(uplink, running);

  async function start() {
    await allowMotion();
    setStartedAt(elapsedNow());
  }

  const status = senderStatusOf({ expired, startedAt, lastPieceAt, uplink: state, placement: pass.placement });
  return (
    <>
      <div class={`sender ${status.tone}`} role="status">
        <Icon of={status.icon} />
        <strong>{status.title}</strong>
        <p>{status.detail}</p>
      </div>
      {running && !awake && (
        <Notice tone="warning">This browser does not keep the screen on, and measuring stops when it locks. Switch auto-lock off.</Notice>
      )}
      {pass.placement === 'thigh' && <Notice>Falls are not detected from the thigh.</Notice>}
      {running && <Stop onStop={() => setStartedAt(null)} />}
      {canStart && (
        <Action class="primary large" failure="Not started." run={start}>
          Start
        </Action>
      )}
      <Progress pass={pass} state={state} />
    </>
  );
}

/** A piece holds a second of signal. */
function Progress({ pass, state }: { pass: Pass; state: UplinkState }) {
  return (
    <Facts
      of={[
        ['Sends for', pass.subject],
        ['Until', dateAndTime(pass.expiresAt)],
        ['Sent', durationOfSeconds(state.sent)],
        ['Waiting', durationOfSeconds(state.waiting)],
        ['Lost', state.lost > 0 && durationOfSeconds(state.lost)],
      ]}
    />
  );
}

/** A lit screen in a pocket gets touched, so stopping takes a second tap, in another place and soon after. */
function Stop({ onStop }: { onStop: () => void }) {
  const [asked, setAsked] = useState(false);
  function ask() {
    setAsked(true);
    setTimeout(() => setAsked(false), CONFIRM_WITHIN);
  }

  return (
    <div class="stop">
      <Action class="large" run={ask}>
        Stop…
      </Action>
      {asked && (
        <Action class="danger large" run={onStop}>
          Yes, stop
        </Action>
      )}
    </div>
  );
}
