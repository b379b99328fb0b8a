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

type Group = keyof typeof GROUPS;

export const GROUP_ORDER = Object.keys(GROUPS) as Group[];

const POSTURES = new Map<string, { name: string; group: Group }>([
  ['standing', { name: 'Standing', group: 'standing' }],
  ['sitting', { name: 'Sitting', group: 'sitting' }],
  ['reclining', { name: 'Reclining', group: 'sitting' }],
  ['supine', { name: 'Lying on back', group: 'lying' }],
  ['prone', { name: 'Lying face down', group: 'lying' }],
  ['lying_left', { name: 'Lying on left', group: 'lying' }],
  ['lying_right', { name: 'Lying on right', group: 'lying' }],
  ['lying', { name: 'Lying', group: 'lying' }],
  ['walking', { name: 'Walking', group: 'moving' }],
  ['stairs_up', { name: 'Going upstairs', group: 'moving' }],
  ['stairs_down', { name: 'Going downstairs', group: 'moving' }],
  ['running', { name: 'Running', group: 'moving' }],
  ['unknown', { name: 'Posture unclear', group: 'other' }],
  ['not_worn', { name: 'Sensor not worn', group: 'off' }],
]);

/** What a person can be said to have been doing. */
export const LABELS = [...POSTURES.keys()].filter((posture) => posture !== 'unknown' && posture !== 'not_worn');

export const postureName = (posture: string) => POSTURES.get(posture)?.name ?? inWords(posture);
export const groupOf = (posture: string) => POSTURES.get(posture)?.group ?? 'other';
