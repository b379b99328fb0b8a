export const count = (amount: number, one: string, many = `${one}s`) => `${amount.toLocaleString('en-GB')} ${amount === 1 ? one : many}`;

/** `left_thigh` as "Left thigh". */
export const inWords = (code: string) => code.charAt(0).toUpperCase() + code.slice(1).replaceAll('_', ' ');

export const percent = (share: number) => `${Math.round(share * 100)}%`;

/** Orders "Room 2" before "Room 10". */
export const naturalOrder = new Intl.Collator('en', { numeric: true, sensitivity: 'base' }).compare;

/** Text for searching, without case or accents. */
export const folded = (text: string) => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();

/** "Chest", or "Waist (phone)" for a node that is not named after its placement. */
export const sensorName = ({ node, placement }: { node: string; placement: string | null }) =>
  placement === null ? node : placement === node.toLowerCase() ? inWords(placement) : `${inWords(placement)} (${node})`;
