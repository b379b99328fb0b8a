import { CircleCheck, CirclePause, Ellipsis, OctagonX, WifiOff, type IconNode } from 'lucide';
import { elapsedSince } from '../time/clock';
import { latest, type ElapsedTime } from '../time/moments';
import { SECOND } from '../time/units';
import type { UplinkState } from './Uplink';

interface SenderStatus {
  tone: '' | 'good' | 'warning' | 'bad';
  icon: IconNode;
  title: string;
  detail: string;
}

interface Situation {
  expired: boolean;
  /** Null while the phone is not started. */
  startedAt: ElapsedTime | null;
  lastPieceAt: ElapsedTime;
  uplink: UplinkState;
  placement: string;
}

/** A piece is measured and accepted every second, so this long without one is a failure. */
const LONGEST_QUIET = 4 * SECOND;

const WHERE: Record<string, string> = { waist: 'firmly on the belt', thigh: 'in a front trouser pocket' };

const STARTING: SenderStatus = { tone: '', icon: Ellipsis, title: 'Starting', detail: '' };
const SENDING: SenderStatus = { tone: 'good', icon: CircleCheck, title: 'Sending', detail: 'Keep this page open and the screen on.' };
const OFFLINE: SenderStatus = {
  tone: 'warning',
  icon: WifiOff,
  title: 'Offline',
  detail: 'No alarm can be raised now. The signal is kept, and sent when the connection is back.',
};

const failed = (title: string, detail: string): SenderStatus => ({ tone: 'bad', icon: OctagonX, title, detail });

function notStarted(placement: string): SenderStatus {
  return { tone: '', icon: CirclePause, title: 'Not started', detail: `Press Start, then wear the phone ${WHERE[placement] ?? ''}.` };
}

export function senderStatusOf({ expired, startedAt, lastPieceAt, uplink, placement }: Situation): SenderStatus {
  if (expired) {
    return failed('Link expired', 'Nothing is sent. Ask for a new QR code.');
  }
  if (startedAt === null) {
    return notStarted(placement);
  }

  const isQuietSince = (time: ElapsedTime) => elapsedSince(latest(startedAt, time)) > LONGEST_QUIET;
  if (isQuietSince(lastPieceAt)) {
    return failed('No motion readings', 'Keep this page in front, and allow it to use motion sensors.');
  }
  if (uplink.rejection) {
    return failed('Refused by the service', uplink.rejection);
  }
  if (uplink.offline || isQuietSince(uplink.acceptedAt)) {
    return OFFLINE;
  }
  return uplink.acceptedAt > startedAt ? SENDING : STARTING;
}
