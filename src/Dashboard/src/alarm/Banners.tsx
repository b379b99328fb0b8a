import { BellOff, History, OctagonX, VolumeX } from 'lucide';
import { titleOf, whoOf } from '../alerts/kinds';
import { fault, faultCause, FAULTS, lastLiveAt } from '../live/link';
import { forgetMissed, missed } from '../live/missed';
import { dismissExpiry } from '../session/session';
import { clockTime, countdown, duration, exactTime } from '../text/time';
import { count } from '../text/words';
import { now } from '../time/clock';
import { Icon } from '../ui/Icon';
import { canPause, pausedUntil, pauseSound, resumeSound } from './pause';
import { soundBlocked } from './sound';

export function FaultBanner() {
  if (!fault.value) {
    return null;
  }
  const { title, body } = FAULTS[fault.value];
  const since = lastLiveAt.value;
  return (
    <div class="fault">
      <Icon of={OctagonX} />
      <div>
        <p role="alert">
          <strong>{title}</strong> {faultCause.value} {body}
        </p>
        {since && <p class="since">{`Last live at ${exactTime(since)}, ${duration(now.value - since)} ago.`}</p>}
      </div>
      {fault.value === 'signedOut' && <button onClick={dismissExpiry}>Stop the alarm</button>}
    </div>
  );
}

export function SoundBanner() {
  if (soundBlocked.value) {
    return (
      <div class="banner warning">
        <Icon of={VolumeX} />
        <p role="alert">
          <strong>Alarms are silent.</strong> The browser blocks sound until you touch this page.
        </p>
        {/* Any click lets the sound start. */}
        <button>Turn on sound</button>
      </div>
    );
  }
  if (!pausedUntil.value) {
    return null;
  }
  const left = pausedUntil.value - now.value;
  return (
    <div class="banner warning">
      <Icon of={BellOff} />
      <p>
        <strong>{`Sound paused for ${countdown(left)}.`}</strong> A new alarm still sounds.
      </p>
      <button onClick={resumeSound}>Resume sound</button>
    </div>
  );
}

export function PauseSoundButton() {
  if (!canPause.value || soundBlocked.value) {
    return null;
  }
  return (
    <button aria-label="Pause sound for 2 minutes" onClick={pauseSound}>
      <Icon of={BellOff} /> <span class="wide-only">Pause sound</span>
    </button>
  );
}

/** The banner names this many alerts, and counts the others. */
const NAMED = 3;

export function MissedBanner() {
  if (!missed.value) {
    return null;
  }
  const { from, to, alerts } = missed.value;
  return (
    <div class="banner missed">
      <Icon of={History} />
      <p role="status">
        <strong>{`This screen was not live from ${clockTime(from)} to ${clockTime(to)}.`}</strong> Raised meanwhile:{' '}
        {alerts.slice(0, NAMED).map((alert, index) => (
          <>
            {index > 0 && '; '}
            <a href={`/alerts/${alert.id}`}>{`${titleOf(alert)}, ${whoOf(alert)}`}</a>
          </>
        ))}
        {alerts.length > NAMED && (
          <>
            {' and '}
            <a href="/alerts">{count(alerts.length - NAMED, 'other alert')}</a>
          </>
        )}
        .
      </p>
      <button onClick={forgetMissed}>Dismiss</button>
    </div>
  );
}
