export const RATE_HZ = 50;

const STEP_MS = 1000 / RATE_HZ;
const LONGEST_GAP_MS = 250;

export type Reading = [x: number, y: number, z: number];

/** Up to a second of samples in milli-g. `start` is Unix milliseconds. */
export interface Piece {
  start: number;
  x: number[];
  y: number[];
  z: number[];
}

/** Phones report motion at uneven times, and frames need an even rate. A gap stays a gap: nothing is made up across it. */
export class Resampler {
  private last?: { at: number; reading: Reading };
  private piece?: Piece;
  private next = 0;

  constructor(private readonly emit: (piece: Piece) => void) {}

  add(at: number, reading: Reading) {
    if (this.last && Math.abs(at - this.last.at) > LONGEST_GAP_MS) this.finish();
    if (this.last && at <= this.last.at) return;
    if (!this.last) this.next = Math.ceil(at);
    const before = this.last ?? { at: at - 1, reading };
    for (; this.next <= at; this.next += STEP_MS) {
      const share = (this.next - before.at) / (at - before.at);
      const value = (axis: 0 | 1 | 2) => Math.round(before.reading[axis] + share * (reading[axis] - before.reading[axis]));
      const piece = (this.piece ??= { start: this.next, x: [], y: [], z: [] });
      piece.x.push(value(0));
      piece.y.push(value(1));
      piece.z.push(value(2));
      if (piece.x.length === RATE_HZ) this.flush();
    }
    this.last = { at, reading };
  }

  /** Hands over what there is, for when the readings have stopped. */
  finish() {
    this.flush();
    this.last = undefined;
  }

  private flush() {
    if (this.piece) this.emit(this.piece);
    this.piece = undefined;
  }
}
