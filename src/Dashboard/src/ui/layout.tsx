import { CircleAlert, Info, TriangleAlert, type IconNode } from 'lucide';
import type { ComponentChildren } from 'preact';
import { useLocation } from 'preact-iso';
import { Icon } from './Icon';

interface Content {
  children?: ComponentChildren;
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

interface CardProps extends Content {
  title: string;
  about?: ComponentChildren;
  actions?: ComponentChildren;
}

export function Card({ title, about, actions, children }: CardProps) {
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

const NOTICE_ICONS = { info: Info, warning: TriangleAlert, error: CircleAlert };

export function Notice({ tone = 'info', children }: Content & { tone?: keyof typeof NOTICE_ICONS }) {
  return (
    <div class={`notice ${tone}`} role={tone === 'error' ? 'alert' : undefined}>
      <Icon of={NOTICE_ICONS[tone]} />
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
  const given = of.filter(([, value]) => value);
  return (
    <dl class="facts">
      {given.map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}
