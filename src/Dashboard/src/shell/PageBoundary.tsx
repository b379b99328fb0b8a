import type { ComponentChildren } from 'preact';
import { useErrorBoundary } from 'preact/hooks';
import { messageOf } from '../api/client';
import { Notice } from '../ui/layout';

/** A page that fails to draw must neither freeze while looking live nor take the alarms with it. */
export function PageBoundary({ children }: { children: ComponentChildren }) {
  const [failure] = useErrorBoundary(reportError) as [unknown, () => void];
  if (!failure) {
    return children;
  }
  return (
    <Notice tone="error">
      <p>This page cannot be shown: {messageOf(failure)}</p>
      <p>Alarms still appear above. Reload to try again.</p>
    </Notice>
  );
}
