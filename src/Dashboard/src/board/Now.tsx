import { computed, useComputed } from '@preact/signals';
import { Activity, CircleHelp, Ellipsis, Shirt, WifiOff, type IconNode } from 'lucide';
import { now } from '../live/clock';
import { fault, isLive } from '../live/link';
import { people, statusOf, type LiveStatus } from '../live/people';
import { catchingUp } from '../live/watch';
import { groupOf, postureName } from '../text/postures';
import { calmDuration, clockTime, dateAndTime, duration, HOUR, ms, SECOND } from '../text/time';
import { Icon } from '../ui/Icon';
import { hasFigure, PostureFigure } from './PostureFigure';

const STALE_AFTER = 8 * SECOND;

/** A gateway in edge mode, which only `layered-hmm` has, reports every 15 s and some seconds behind. */
const EDGE_STALE_AFTER = 35 * SECOND;
const layered = computed(() => new Set(people.value?.filter(({ decoder }) => decoder === 'layered-hmm').map(({ id }) => id)));

export const isStale = (id: string, status: LiveStatus) =>
  now.value - status.freshAt > (layered.value.has(id) ? EDGE_STALE_AFTER : STALE_AFTER);

const ICONS: Record<string, IconNode> = { not_worn: Shirt, unknown: CircleHelp };

interface Reading {
  title: string;
  detail: string;
  /** Only for what is true now. */
  posture?: string;
  waiting?: boolean;
}

function readingOf(id: string, status: LiveStatus | null): Reading {
  const stale = status !== null && isStale(id, status);
  if (!fault.value && (!isLive.value || (stale && catchingUp.value > 0))) return { title: 'Updating…', detail: '', waiting: true };
  if (!status) return { title: fault.value ? 'Not live' : 'No data yet', detail: fault.value ? '' : 'No sensor has sent anything' };
  if (stale || fault.value) {
    const age = now.value - status.freshAt;
    const time = (age > 12 * HOUR ? dateAndTime : clockTime)(status.freshAt);
    return {
      title: fault.value ? 'Not live' : `No signal for ${duration(age)}`,
      detail: status.posture ? `At ${time}: ${postureName(status.posture).toLowerCase()}` : `Last heard at ${time}`,
    };
  }
  if (!status.posture || !status.since) return { title: 'Starting…', detail: 'The first signal has arrived', waiting: true };
  return {
    title: postureName(status.posture),
    detail: `for ${calmDuration(ms(status.measuredAt) - ms(status.since))}`,
    posture: status.posture,
  };
}

/** What a person is doing. Old news gets no figure, so it cannot be taken for the present from across the room. */
export function Now({ id }: { id: string }) {
  // As text, so that a frame or a tick that changes no word draws nothing.
  const text = useComputed(() => JSON.stringify(readingOf(id, statusOf(id).value))).value;
  const { title, detail, posture, waiting } = JSON.parse(text) as Reading;
  const icon = posture ? (ICONS[posture] ?? Activity) : waiting ? Ellipsis : WifiOff;
  return (
    <div class={posture ? 'now' : waiting ? 'now absent' : 'now absent lost'} data-group={posture && groupOf(posture)}>
      <span class="picture">{posture && hasFigure(posture) ? <PostureFigure posture={posture} /> : <Icon of={icon} />}</span>
      <p>
        <strong>{title}</strong> <span class="muted">{detail}</span>
      </p>
    </div>
  );
}
