import { signal } from '@preact/signals';
import { MELODIES, type Melody, type Pulse } from './melodies';

const PULSE_SECONDS = 0.17;

// A pulse swells and fades, because a sudden edge clicks. The first two are time constants.
const SWELL_SECONDS = 0.008;
const FADE_SECONDS = 0.01;
const FADE_BEFORE_END_SECONDS = 0.04;
const STOP_AFTER_END_SECONDS = 0.03;

const HIGH_VOLUME = 0.9;
const USUAL_VOLUME = 0.5;

/** Overtones make a sound easier to find in a room, and to hear through a small speaker. */
const HARMONICS = [0, 1, 0.6, 0.45, 0.3, 0.2];

/** A context that is allowed to run still takes a moment to start. */
const START_UP_MS = 500;

/** Browsers play nothing until somebody has touched the page. */
export const soundBlocked = signal(false);

let context: AudioContext | undefined;
let playing: GainNode | undefined;

export function prepareSound() {
  if (!('AudioContext' in window)) {
    soundBlocked.value = true;
    return;
  }
  const audio = new AudioContext();
  context = audio;
  const check = () => {
    soundBlocked.value = audio.state !== 'running';
  };
  audio.onstatechange = check;
  setTimeout(check, START_UP_MS);
  for (const gesture of ['click', 'keydown']) {
    addEventListener(gesture, () => void audio.resume(), { capture: true });
  }
}

export function silence() {
  playing?.disconnect();
  playing = undefined;
}

/** Returns false when the browser blocks it. */
export function play(melody: Melody): boolean {
  if (context?.state !== 'running') {
    return false;
  }
  silence();
  playing = new GainNode(context, { gain: melody === 'high' ? HIGH_VOLUME : USUAL_VOLUME });
  playing.connect(context.destination);
  const periodicWave = new PeriodicWave(context, { imag: HARMONICS });
  for (const pulse of MELODIES[melody]) {
    schedule(pulse, periodicWave, playing);
  }
  return true;
}

function schedule({ atSeconds, pitchHz }: Pulse, periodicWave: PeriodicWave, output: GainNode) {
  const start = output.context.currentTime + atSeconds;
  const end = start + PULSE_SECONDS;
  const tone = new OscillatorNode(output.context, { frequency: pitchHz, periodicWave });
  const envelope = new GainNode(output.context, { gain: 0 });
  envelope.gain.setTargetAtTime(1, start, SWELL_SECONDS);
  envelope.gain.setTargetAtTime(0, end - FADE_BEFORE_END_SECONDS, FADE_SECONDS);
  tone.connect(envelope).connect(output);
  tone.start(start);
  tone.stop(end + STOP_AFTER_END_SECONDS);
}

export async function testSound() {
  await context?.resume();
  const played = play('high');
  if (!played) {
    throw new Error('The browser blocks sound on this page.');
  }
}
