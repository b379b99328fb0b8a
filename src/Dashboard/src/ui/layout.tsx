import { signal } from '@preact/signals';
import { CircleAlert, Info, TriangleAlert, type IconNode } from 'lucide';
import type { ComponentChildren } from 'preact';
import { useLocation } from 'preact-iso';
import { useEffect } from 'preact/hooks';
import type { Load } from '../api/useLoad';
import { Icon } from './Icon';

interface Content {
  children?: ComponentChildren;
}

/** Never a person's name: titles stay in the browser's history. */
export const pageTitle = signal('');

export function usePageTitle(title: string) {
  useEffect(() => void (pageTitle.value = title), [title]);
}

export function PageHead({ title, about, children }: Content & { title: ComponentChildren; about?: ComponentChildren }) {
  return (
    <div class="page-head">
      <div>
        <h1>{title}</h1>
        {about && <p class="muted">{about}</p>}
      </div>
      {children && <div class="row no-print">{children}</div>}
    </div>
  );
}

export function Card({
  title,
  about,
  actions,
  children,
}: Content & { title: string; about?: ComponentChildren; actions?: ComponentChildren }) {
  return (
    <section class="card">
      <div class="card-head">
        <div>
          <h2>{title}</h2>
          {about && <p class="muted">{about}</p>}
        </div>
        {actions && <div class="row no-print">{actions}</div>}
      </div>
      {children}
    </section>
  );
}

export function Notice({ tone = 'info', children }: Content & { tone?: 'info' | 'warning' | 'error' }) {
  return (
    <div class={`notice ${tone}`} role={tone === 'error' ? 'alert' : undefined}>
      <Icon of={{ info: Info, warning: TriangleAlert, error: CircleAlert }[tone]} />
      <div>{children}</div>
    </div>
  );
}

export function Badge({ tone = '', icon, children }: Content & { tone?: string; icon?: IconNode }) {
  return (
    <span class={`badge ${tone}`}>
      {icon && <Icon of={icon} />}
      {children}
    </span>
  );
}

export const Empty = ({ children }: Content) => <div class="empty">{children}</div>;

export function Loaded<T>({ from, children }: { from: Load<T>; children: (data: T) => ComponentChildren }) {
  return (
    <>
      {from.error && (
        <Notice tone="error">
          {from.error} {from.data !== undefined && 'What is shown here may be out of date.'}
        </Notice>
      )}
      {from.data !== undefined ? children(from.data) : !from.error && <div class="empty loading">Loading…</div>}
    </>
  );
}

export function Tabs({ label, links }: { label: string; links: [href: string, name: string][] }) {
  const { path } = useLocation();
  return (
    <nav class="tabs no-print" aria-label={label}>
      {links.map(([href, name]) => (
        <a key={href} href={href} aria-current={href === path ? 'page' : undefined}>
          {name}
        </a>
      ))}
    </nav>
  );
}

export function Stat({ name, value, note }: { name: string; value: string; note?: ComponentChildren }) {
  return (
    <div class="stat">
      <dt>{name}</dt>
      <dd class="value">{value}</dd>
      {note && <dd class="muted">{note}</dd>}
    </div>
  );
}

/** Names and values. One without a value is left out. */
export function Facts({ of }: { of: [name: string, value: ComponentChildren][] }) {
  return (
    <dl class="facts">
      {of.map(
        ([name, value]) =>
          value && (
            <div key={name}>
              <dt>{name}</dt>
              <dd>{value}</dd>
            </div>
          ),
      )}
    </dl>
  );
}
