import { CircleCheck, CirclePause, Ellipsis, OctagonX, WifiOff, type IconNode } from 'lucide';
import { useEffect, useState } from 'preact/hooks';
import { now } from '../live/clock';
import { Entrance } from '../session/Entrance';
import { dateAndTime, duration, ms, SECOND } from '../text/time';
import { Action } from '../ui/Action';
import { Icon } from '../ui/Icon';
import { keepAwake } from '../ui/keepAwake';
import { Facts, Notice } from '../ui/layout';
import { Toasts } from '../ui/toasts';
import { allowMotion, measureMotion } from './motion';
import { takePass, type Pass } from './pass';
import { Uplink } from './Uplink';

const QUIET = 4 * SECOND;

export function PhonePage() {
  const [pass] = useState(takePass);
  // Another person's link may open in the same tab.
  useEffect(() => addEventListener('hashchange', () => location.reload()), []);
  return (
    <Entrance title="Phone as a sensor">
      {pass && !Number.isNaN(ms(pass.expiresAt)) ? (
        <Sender pass={pass} />
      ) : (
        <p>Scan the QR code on the person’s page, under Sensors, to use this phone.</p>
      )}
      <Toasts />
    </Entrance>
  );
}

function Sender({ pass }: { pass: Pass }) {
  const [uplink] = useState(() => new Uplink(pass));
  const [startedAt, setStartedAt] = useState<number | null>(null);
  const [measuredAt, setMeasuredAt] = useState(0);
  const [awake, setAwake] = useState(true);
  const state = uplink.state.value;
  const expired = state.expired || now.value > ms(pass.expiresAt);
  const running = startedAt !== null && !expired;

  useEffect(() => void uplink.open(), []);
  useEffect(() => {
    if (!running) return;
    const letSleep = keepAwake(setAwake);
    const stop = measureMotion((piece) => {
      uplink.add(piece);
      setMeasuredAt(performance.now());
    });
    return () => {
      stop();
      letSleep();
    };
  }, [running]);

  function status(): [tone: string, IconNode, title: string, detail: string] {
    const since = (time: number) => performance.now() - time;
    if (expired) return ['bad', OctagonX, 'Link expired', 'Nothing is sent. Ask for a new QR code.'];
    if (startedAt === null) return ['', CirclePause, 'Not started', `Press Start, then wear the phone ${WHERE[pass.placement] ?? ''}.`];
    if (since(Math.max(startedAt, measuredAt)) > QUIET)
      return ['bad', OctagonX, 'No motion readings', 'Keep this page in front, and allow it to use motion sensors.'];
    if (state.rejection) return ['bad', OctagonX, 'Refused by the service', state.rejection];
    if (state.offline || since(Math.max(startedAt, state.acceptedAt)) > QUIET) {
      return ['warning', WifiOff, 'Offline', 'No alarm can be raised now. The signal is kept, and sent when the connection is back.'];
    }
    return state.acceptedAt > startedAt
      ? ['good', CircleCheck, 'Sending', 'Keep this page open and the screen on.']
      : ['', Ellipsis, 'Starting', ''];
  }

  const [tone, icon, title, detail] = status();
  return (
    <>
      <div class={`sender ${tone}`} role="status">
        <Icon of={icon} />
        <strong>{title}</strong>
        <p>{detail}</p>
      </div>
      {running && !awake && (
        <Notice tone="warning">This browser does not keep the screen on, and measuring stops when it locks. Switch auto-lock off.</Notice>
      )}
      {pass.placement === 'thigh' && <Notice>Falls are not detected from the thigh.</Notice>}
      {running ? (
        <Stop onStop={() => setStartedAt(null)} />
      ) : (
        !expired && (
          <Action class="primary large" failure="Not started." run={() => allowMotion().then(() => setStartedAt(performance.now()))}>
            Start
          </Action>
        )
      )}
      <Facts
        of={[
          ['Sends for', pass.subject],
          ['Until', dateAndTime(pass.expiresAt)],
          ['Sent', duration(state.sent * SECOND)],
          ['Waiting', duration(state.waiting * SECOND)],
          ['Lost', state.lost > 0 && duration(state.lost * SECOND)],
        ]}
      />
    </>
  );
}

const WHERE: Record<string, string> = { waist: 'firmly on the belt', thigh: 'in a front trouser pocket' };

/** A lit screen in a pocket gets touched, so stopping takes a second tap, in another place and soon after. */
function Stop({ onStop }: { onStop: () => void }) {
  const [asked, setAsked] = useState(false);
  function ask() {
    setAsked(true);
    setTimeout(() => setAsked(false), 4 * SECOND);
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
