import { useComputed } from '@preact/signals';

/** Computes plain data from signals. It passes through text, so that a frame or a tick that changes no word draws nothing. */
export function useSteady<T>(compute: () => T): T {
  const text = useComputed(() => JSON.stringify(compute()));
  return JSON.parse(text.value) as T;
}
