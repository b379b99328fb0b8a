import { effect } from '@preact/signals';
import { titleOf } from '../alerts/kinds';
import { openAlerts } from '../live/alerts';
import { fault } from '../live/link';
import { dotted } from '../text/words';
import { now } from '../time/clock';
import type { ServiceTime } from '../time/moments';
import { SECOND } from '../time/units';
import { pageTitle } from '../ui/pageTitle';
import { alarms, isInsistent, keysOf } from './alarms';
import type { Melody } from './melodies';
import { notifyOf } from './notifications';
import { endSpentPause, sounding } from './pause';
import { play, silence } from './sound';

/** The most urgent first. */
const REPEATS: { melody: Melody; every: number }[] = [
  { melody: 'high', every: 6 * SECOND },
  { melody: 'technical', every: 15 * SECOND },
  { melody: 'medium', every: 20 * SECOND },
  { melody: 'low', every: Infinity },
];

/** The keys of the alarms that were sounding at the last melody. */
let heard = new Set<string>();
let playedAt = 0 as ServiceTime;

/** Each of these runs again whenever a signal that it has read changes. */
export function startAlarm() {
  effect(endSpentPause);
  effect(soundMostUrgent);
  effect(() => notifyOf(alarms.value.filter(isInsistent)));
  effect(writeTitle);
}

const soundingWith = (melody: Melody) => sounding.value.filter((alarm) => alarm.melody === melody);

function soundMostUrgent() {
  // Either way, because a clock that is set back must not buy silence.
  const waited = Math.abs(now.value - playedAt);
  const repeat = REPEATS.find(({ melody }) => soundingWith(melody).length > 0);
  if (!repeat) {
    if (heard.size > 0) {
      silence();
    }
    heard = new Set();
    return;
  }

  const isNew = soundingWith(repeat.melody).some(({ key }) => !heard.has(key));
  const isDue = waited >= repeat.every;
  if (!isNew && !isDue) {
    return;
  }
  const played = play(repeat.melody);
  if (played) {
    playedAt = now.value;
    heard = keysOf(sounding.value);
  }
}

function writeTitle() {
  const [first] = openAlerts.value;
  const news = first && `(${openAlerts.value.length}) ${titleOf(first)}`;
  document.title = dotted([fault.value && 'NOT LIVE', news, pageTitle.value, 'BsnCloud']);
}
