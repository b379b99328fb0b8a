import type { ComponentChildren } from 'preact';
import { usePageTitle } from '../ui/pageTitle';

/** The frame of the pages that need no sign-in. */
export function Entrance({ title, children }: { title: string; children: ComponentChildren }) {
  usePageTitle(title);
  return (
    <main class="entrance">
      <p class="brand">
        <img src="/icon.svg" alt="" /> BsnCloud
      </p>
      <div class="card">
        <h1>{title}</h1>
        {children}
      </div>
    </main>
  );
}
