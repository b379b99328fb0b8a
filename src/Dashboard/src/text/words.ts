/** Stands where there is no figure. */
export const NO_VALUE = '–';

export const withCommas = (amount: number) => amount.toLocaleString('en-GB');

export function count(amount: number, one: string, many = `${one}s`) {
  const noun = amount === 1 ? one : many;
  return `${withCommas(amount)} ${noun}`;
}

/** The parts that are there, with a dot between them. */
export const dotted = (parts: (string | false | null | undefined)[]) => parts.filter(Boolean).join(' · ');

/** `left_thigh` as "Left thigh". */
export const inWords = (code: string) => code.charAt(0).toUpperCase() + code.slice(1).replaceAll('_', ' ');

export const percent = (share: number) => `${Math.round(share * 100)}%`;

/** Orders "Room 2" before "Room 10". */
export const naturalOrder = new Intl.Collator('en', { numeric: true, sensitivity: 'base' }).compare;

/** Text for searching, without case or accents. */
export const folded = (text: string) => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();

/** "Chest", or "Waist (phone)" for a node that is not named after its placement. */
export function sensorName({ node, placement }: { node: string; placement: string | null }) {
  if (placement === null) {
    return node;
  }
  if (placement === node.toLowerCase()) {
    return inWords(placement);
  }
  return `${inWords(placement)} (${node})`;
}
