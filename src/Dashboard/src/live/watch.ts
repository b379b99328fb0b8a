import { signal } from '@preact/signals';
import { useLayoutEffect } from 'preact/hooks';
import { reloadPeople } from './people';

/** The people on this screen. The hub sends only their postures, and everybody's alerts. */
export const watched = signal<string[]>([]);

/** Above zero while people who have just come on screen are being read, and their old status says nothing about their sensors. */
export const catchingUp = signal(0);

export function useWatch(ids: string[]) {
  useLayoutEffect(() => {
    const before = new Set(watched.peek());
    watched.value = ids;
    if (ids.every((id) => before.has(id))) return;
    catchingUp.value++;
    // A failure needs no word here: the hub brings the same news, and its silence raises the alarm.
    void Promise.allSettled([reloadPeople()]).then(() => catchingUp.value--);
  }, [ids.toSorted().join('/')]);

  useLayoutEffect(() => () => void (watched.value = []), []);
}
