import { signal } from '@preact/signals';

/** A setting that this browser remembers, unless its storage is switched off. */
export function preference(name: string) {
  const key = `bsn.${name}`;
  const value = signal('');
  try {
    value.value = localStorage.getItem(key) ?? '';
    localStorage.setItem(key, value.value);
    value.subscribe((text) => localStorage.setItem(key, text));
  } catch {
    // The setting then lasts as long as the page.
  }
  return value;
}
