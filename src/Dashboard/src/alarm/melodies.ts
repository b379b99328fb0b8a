import type { Priority } from '../api/alerts';

export type Melody = Priority | 'technical';

export interface Pulse {
  atSeconds: number;
  pitchHz: number;
}

const HIGH_BAR: Pulse[] = [
  { atSeconds: 0, pitchHz: 880 },
  { atSeconds: 0.22, pitchHz: 880 },
  { atSeconds: 0.44, pitchHz: 880 },
  { atSeconds: 0.88, pitchHz: 988 },
  { atSeconds: 1.1, pitchHz: 988 },
];

const BAR_SECONDS = 1.7;

const aBarLater = ({ atSeconds, pitchHz }: Pulse): Pulse => ({ atSeconds: BAR_SECONDS + atSeconds, pitchHz });

/** Pulses as patient monitors sound them: ten for high priority, three for medium, two for low. */
export const MELODIES: Record<Melody, Pulse[]> = {
  high: [...HIGH_BAR, ...HIGH_BAR.map(aBarLater)],
  medium: [
    { atSeconds: 0, pitchHz: 587 },
    { atSeconds: 0.36, pitchHz: 587 },
    { atSeconds: 0.72, pitchHz: 587 },
  ],
  low: [
    { atSeconds: 0, pitchHz: 523 },
    { atSeconds: 0.4, pitchHz: 415 },
  ],
  technical: [
    { atSeconds: 0, pitchHz: 698 },
    { atSeconds: 0.3, pitchHz: 466 },
    { atSeconds: 0.6, pitchHz: 698 },
    { atSeconds: 0.9, pitchHz: 466 },
  ],
};
