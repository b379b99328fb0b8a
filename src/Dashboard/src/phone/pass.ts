import { preference } from '../ui/preference';

const FIELDS = ['key', 'subject', 'node', 'placement', 'expiresAt'] as const;

/** What lets a phone send for one person. */
export type Pass = Record<(typeof FIELDS)[number], string>;

/** After the hash sign, so that no proxy or log sees the key. */
export const linkTo = (pass: Pass) =>
  `${location.origin}/phone#${new URLSearchParams(FIELDS.map((name) => [name, pass[name]])).toString()}`;

/** Moves the pass from the address, where it could be shared by mistake, into storage, where it outlives a reload. */
export function takePass(): Pass | null {
  const stored = preference('phone');
  if (location.hash.length > 1) {
    stored.value = location.hash.slice(1);
    history.replaceState(null, '', location.pathname);
  }
  const given = new URLSearchParams(stored.value);
  return FIELDS.every((name) => given.get(name)) ? (Object.fromEntries(given) as Pass) : null;
}
