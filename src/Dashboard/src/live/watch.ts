import { signal } from '@preact/signals';
import { useLayoutEffect } from 'preact/hooks';
import { reloadPeople } from './people';

/** The people on this screen. The hub sends only their postures, and everybody's alerts. */
export const watched = signal<string[]>([]);

/** Above zero while people who have just come on screen are being read, and their old status says nothing about their sensors. */
export const catchingUp = signal(0);

async function catchUp() {
  catchingUp.value++;
  // A failure needs no word here: the hub brings the same news, and its silence raises the alarm.
  await Promise.allSettled([reloadPeople()]);
  catchingUp.value--;
}

function watch(ids: string[]) {
  const before = new Set(watched.peek());
  watched.value = ids;
  const hasNewcomer = ids.some((id) => !before.has(id));
  if (hasNewcomer) {
    void catchUp();
  }
}

function watchNobody() {
  watched.value = [];
}

export function useWatch(ids: string[]) {
  const who = ids.toSorted().join('/');
  useLayoutEffect(() => watch(ids), [who]);
  useLayoutEffect(() => watchNobody, []);
}
