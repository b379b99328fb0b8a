import type { ComponentChildren } from 'preact';
import type { Load } from '../api/useLoad';
import { Notice } from './layout';

/** Shows what has been loaded, or that it is loading, and any failure. */
export function Loaded<T>({ from: { data, error }, children }: { from: Load<T>; children: (data: T) => ComponentChildren }) {
  const hasData = data !== undefined;
  const isLoading = !hasData && !error;
  return (
    <>
      {error && (
        <Notice tone="error">
          {error} {hasData && 'What is shown here may be out of date.'}
        </Notice>
      )}
      {isLoading && <div class="empty loading">Loading…</div>}
      {hasData && children(data)}
    </>
  );
}
