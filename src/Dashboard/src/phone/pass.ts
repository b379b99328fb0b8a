import { parseTime, type Iso, type ServiceTime } from '../time/moments';
import { preference } from '../ui/preference';

const FIELDS = ['key', 'subject', 'node', 'placement', 'expiresAt'] as const;

/** What lets a phone send for one person. */
export type Pass = Record<(typeof FIELDS)[number], string> & { expiresAt: Iso<ServiceTime> };

/** After the hash sign, so that no proxy or log sees the key. */
export function linkTo(pass: Pass) {
  const fields = new URLSearchParams(FIELDS.map((name) => [name, pass[name]]));
  return `${location.origin}/phone#${fields.toString()}`;
}

/** Moves the pass from the address, where it could be shared by mistake, into storage, where it outlives a reload. */
export function takePass(): Pass | null {
  const stored = preference('phone');
  if (location.hash.length > 1) {
    stored.value = location.hash.slice(1);
    history.replaceState(null, '', location.pathname);
  }
  const given = new URLSearchParams(stored.value);
  const isComplete = FIELDS.every((name) => given.get(name));
  if (!isComplete) {
    return null;
  }
  const pass = Object.fromEntries(given) as Pass;
  return Number.isNaN(parseTime(pass.expiresAt)) ? null : pass;
}
