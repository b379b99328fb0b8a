import { KINDS } from '../alerts/kinds';
import { post } from '../api/client';
import { people } from '../live/people';
import { Action } from '../ui/Action';
import { toast } from '../ui/toasts';

const EVENTS = [
  ['fall', 'a fall', KINDS.fall.icon],
  ['bed_exit', 'a bed exit', KINDS.bed_exit.icon],
  ['dead_sensor', 'a dead sensor', KINDS.node_silent.icon],
] as const;

export function DemoControls() {
  async function stage(event: string, words: string) {
    const { subject } = await post<{ subject: string }>('/demo/stage', { event });
    toast(`Staging ${words} for ${people.value?.find(({ id }) => id === subject)?.name ?? subject}.`);
  }

  return (
    <aside class="demo row" aria-label="Demo">
      <p class="muted">Everyone here is simulated. A staged event travels the same way as a real one.</p>
      {EVENTS.map(([event, words, icon]) => (
        <Action icon={icon} run={() => stage(event, words)}>
          Stage {words}
        </Action>
      ))}
    </aside>
  );
}
