import { asMeasured, minus, plus, type MeasuredTime } from '../time/moments';

export const RATE_HZ = 50;

const STEP_MS = 1000 / RATE_HZ;
const LONGEST_GAP_MS = 250;

/** What the phone's sensor reported, in milli-g. */
interface Acceleration {
  at: MeasuredTime;
  x: number;
  y: number;
  z: number;
}

/** Up to a second of samples in milli-g. */
export interface Piece {
  start: MeasuredTime;
  x: number[];
  y: number[];
  z: number[];
}

/** Phones report motion at uneven times, and frames need an even rate. A gap stays a gap: nothing is made up across it. */
export class Resampler {
  private last?: Acceleration;
  private piece?: Piece;
  private nextSampleAt = asMeasured(0);

  constructor(private readonly emit: (piece: Piece) => void) {}

  add(reading: Acceleration) {
    const followsGap = this.last !== undefined && Math.abs(reading.at - this.last.at) > LONGEST_GAP_MS;
    if (followsGap) {
      this.finish();
    }
    if (!this.last) {
      this.nextSampleAt = asMeasured(Math.ceil(reading.at));
      // The first reading has none before it, so it stands in for one.
      this.last = { ...reading, at: minus(reading.at, 1) };
    }
    if (reading.at <= this.last.at) {
      return;
    }

    while (this.nextSampleAt <= reading.at) {
      this.addSampleBetween(this.last, reading);
      this.nextSampleAt = plus(this.nextSampleAt, STEP_MS);
    }
    this.last = reading;
  }

  /** Hands over what there is, for when the readings have stopped. */
  finish() {
    this.flush();
    this.last = undefined;
  }

  private addSampleBetween(before: Acceleration, after: Acceleration) {
    const share = (this.nextSampleAt - before.at) / (after.at - before.at);
    const interpolate = (from: number, to: number) => Math.round(from + share * (to - from));
    this.piece ??= { start: this.nextSampleAt, x: [], y: [], z: [] };
    this.piece.x.push(interpolate(before.x, after.x));
    this.piece.y.push(interpolate(before.y, after.y));
    this.piece.z.push(interpolate(before.z, after.z));
    if (this.piece.x.length === RATE_HZ) {
      this.flush();
    }
  }

  private flush() {
    if (this.piece) {
      this.emit(this.piece);
    }
    this.piece = undefined;
  }
}
