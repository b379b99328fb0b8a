import { inWords } from './words';

/** Postures are drawn and added up in groups, in this order. */
export const GROUPS = {
  lying: 'Lying',
  sitting: 'Sitting',
  standing: 'Standing',
  moving: 'Walking',
  other: 'Other',
  off: 'Not worn',
} as const;

export type Group = keyof typeof GROUPS;

export const GROUP_ORDER = Object.keys(GROUPS) as Group[];

const POSTURES = new Map<string, [name: string, group: Group]>([
  ['standing', ['Standing', 'standing']],
  ['sitting', ['Sitting', 'sitting']],
  ['reclining', ['Reclining', 'sitting']],
  ['supine', ['Lying on back', 'lying']],
  ['prone', ['Lying face down', 'lying']],
  ['lying_left', ['Lying on left', 'lying']],
  ['lying_right', ['Lying on right', 'lying']],
  ['lying', ['Lying', 'lying']],
  ['walking', ['Walking', 'moving']],
  ['stairs_up', ['Going upstairs', 'moving']],
  ['stairs_down', ['Going downstairs', 'moving']],
  ['running', ['Running', 'moving']],
  ['unknown', ['Posture unclear', 'other']],
  ['not_worn', ['Sensor not worn', 'off']],
]);

/** What a person can be said to have been doing. */
export const LABELS = [...POSTURES.keys()].filter((posture) => posture !== 'unknown' && posture !== 'not_worn');

export const postureName = (posture: string) => POSTURES.get(posture)?.[0] ?? inWords(posture);
export const groupOf = (posture: string) => POSTURES.get(posture)?.[1] ?? 'other';
