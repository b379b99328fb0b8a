import { KINDS } from '../alerts/kinds';
import { post } from '../api/client';
import { personName } from '../live/people';
import { Action } from '../ui/Action';
import { toast } from '../ui/toasts';

const EVENTS = [
  { event: 'fall', words: 'a fall', icon: KINDS.fall.icon },
  { event: 'bed_exit', words: 'a bed exit', icon: KINDS.bed_exit.icon },
  { event: 'dead_sensor', words: 'a dead sensor', icon: KINDS.node_silent.icon },
];

async function stage(event: string, words: string) {
  const { subject } = await post<{ subject: string }>('/demo/stage', { event });
  toast(`Staging ${words} for ${personName(subject)}.`);
}

export function DemoControls() {
  return (
    <aside class="demo row" aria-label="Demo">
      <p class="muted">Everyone here is simulated. A staged event travels the same way as a real one.</p>
      {EVENTS.map(({ event, words, icon }) => (
        <Action icon={icon} run={() => stage(event, words)}>
          Stage {words}
        </Action>
      ))}
    </aside>
  );
}
