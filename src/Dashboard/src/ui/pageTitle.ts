import { signal } from '@preact/signals';
import { useEffect } from 'preact/hooks';

/** Never a person's name: titles stay in the browser's history. */
export const pageTitle = signal('');

export function usePageTitle(title: string) {
  useEffect(() => {
    pageTitle.value = title;
  }, [title]);
}
