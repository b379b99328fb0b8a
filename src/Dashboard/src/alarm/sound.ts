import { signal } from '@preact/signals';
import type { Priority } from '../api/alerts';

export type Melody = Priority | 'technical';

/** Pulses as patient monitors sound them: ten for high priority, three for medium, two for low. Each is [start in seconds, pitch in Hz]. */
const MELODIES: Record<Melody, [number, number][]> = {
  high: [0, 1.7].flatMap((bar) => [0, 0.22, 0.44, 0.88, 1.1].map((at, beat): [number, number] => [bar + at, beat < 3 ? 880 : 988])),
  medium: [
    [0, 587],
    [0.36, 587],
    [0.72, 587],
  ],
  low: [
    [0, 523],
    [0.4, 415],
  ],
  technical: [
    [0, 698],
    [0.3, 466],
    [0.6, 698],
    [0.9, 466],
  ],
};

const PULSE_SECONDS = 0.17;

/** Browsers play nothing until somebody has touched the page. */
export const soundBlocked = signal(false);

let context: AudioContext | undefined;
let playing: GainNode | undefined;

export function prepareSound() {
  if (!('AudioContext' in window)) {
    soundBlocked.value = true;
    return;
  }
  const audio = (context = new AudioContext());
  const check = () => (soundBlocked.value = audio.state !== 'running');
  audio.onstatechange = check;
  // A context that is allowed to run still takes a moment to start.
  setTimeout(check, 500);
  for (const gesture of ['click', 'keydown']) addEventListener(gesture, () => void audio.resume(), { capture: true });
}

export function silence() {
  playing?.disconnect();
  playing = undefined;
}

/** Returns false when the browser blocks it. */
export function play(melody: Melody): boolean {
  if (context?.state !== 'running') return false;
  silence();
  playing = new GainNode(context, { gain: melody === 'high' ? 0.9 : 0.5 });
  playing.connect(context.destination);
  // Overtones make a sound easier to find in a room, and to hear through a small speaker.
  const periodicWave = new PeriodicWave(context, { imag: [0, 1, 0.6, 0.45, 0.3, 0.2] });
  for (const [offset, frequency] of MELODIES[melody]) {
    const start = context.currentTime + offset;
    const tone = new OscillatorNode(context, { frequency, periodicWave });
    const envelope = new GainNode(context, { gain: 0 });
    envelope.gain.setTargetAtTime(1, start, 0.008).setTargetAtTime(0, start + PULSE_SECONDS - 0.04, 0.01);
    tone.connect(envelope).connect(playing);
    tone.start(start);
    tone.stop(start + PULSE_SECONDS + 0.03);
  }
  return true;
}

export async function testSound() {
  await context?.resume();
  if (!play('high')) throw new Error('The browser blocks sound on this page.');
}
