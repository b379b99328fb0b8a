import { Activity, CircleHelp, Ellipsis, Shirt, WifiOff, type IconNode } from 'lucide';
import { groupOf } from '../text/postures';
import { Icon } from '../ui/Icon';
import { useSteady } from '../ui/useSteady';
import { hasFigure, PostureFigure } from './PostureFigure';
import { readingOf, type Reading } from './reading';

const LOOKS = { present: 'now', waiting: 'now absent', lost: 'now absent lost' };
const ICONS: Record<string, IconNode> = { not_worn: Shirt, unknown: CircleHelp };

/** What a person is doing. Old news gets no figure, so it cannot be taken for the present from across the room. */
export function Now({ id }: { id: string }) {
  const reading = useSteady(() => readingOf(id));
  const group = reading.state === 'present' ? groupOf(reading.posture) : undefined;
  return (
    <div class={LOOKS[reading.state]} data-group={group}>
      <span class="picture">
        <Picture reading={reading} />
      </span>
      <p>
        <strong>{reading.title}</strong> <span class="muted">{reading.detail}</span>
      </p>
    </div>
  );
}

function Picture({ reading }: { reading: Reading }) {
  if (reading.state !== 'present') {
    return <Icon of={reading.state === 'waiting' ? Ellipsis : WifiOff} />;
  }
  if (hasFigure(reading.posture)) {
    return <PostureFigure posture={reading.posture} />;
  }
  return <Icon of={ICONS[reading.posture] ?? Activity} />;
}
