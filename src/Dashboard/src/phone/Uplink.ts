import { signal } from '@preact/signals';
import { address, ApiError, refusalOf } from '../api/client';
import { setClock } from '../live/clock';
import { MINUTE, SECOND } from '../text/time';
import type { Pass } from './pass';
import { RATE_HZ, type Piece } from './Resampler';
import { Spool } from './Spool';

interface Receipt {
  rejected: { index: number; reason: string }[];
}

const BATCH = 120;

/** Sends what the phone measures, and forgets a piece only when the service has answered for it. */
export class Uplink {
  readonly state = signal({ waiting: 0, sent: 0, lost: 0, acceptedAt: -Infinity, offline: false, expired: false, rejection: '' });
  private readonly spool = new Spool();
  private rejected = 0;
  private reportedAt = -Infinity;
  private sending = false;

  constructor(private readonly pass: Pass) {}

  /** Also sends what an earlier visit left. */
  async open() {
    await this.spool.open(this.pass.subject);
    setInterval(() => void this.send(), 2 * SECOND);
    await this.send();
  }

  add(piece: Piece) {
    this.spool.add(piece);
    this.update({});
    void this.send();
  }

  private async send() {
    if (this.sending || this.state.value.expired) return;
    this.sending = true;
    try {
      if (performance.now() - this.reportedAt > MINUTE) await this.report();
      // The newest first: a fall that happens now must not wait behind a backlog.
      while (this.spool.pieces.length > 0) await this.sendBatch(this.spool.pieces.slice(-BATCH));
    } catch (failure) {
      this.update({ offline: true, expired: failure instanceof ApiError && failure.status === 401 });
    }
    this.sending = false;
  }

  /** Also learns the service's time, because the phone's own clock may be wrong. */
  private async report() {
    const health = { spoolFrames: this.spool.pieces.length, droppedFrames: this.spool.dropped, rejectedFrames: this.rejected };
    setClock((await this.post<{ serverTime: number }>('/gateway/health', health)).serverTime);
    this.reportedAt = performance.now();
    this.update({ offline: false });
  }

  private async sendBatch(pieces: Piece[]) {
    const { subject, node } = this.pass;
    const frames = pieces.map(({ start, ...axes }) => ({ subject, start, rateHz: RATE_HZ, unit: 'mg', nodes: [{ node, ...axes }] }));
    const { rejected } = await this.post<Receipt>('/frames', { frames });
    this.spool.remove(pieces);
    this.rejected += rejected.length;
    const accepted = pieces.length - rejected.length;
    this.update({
      offline: false,
      sent: this.state.value.sent + accepted,
      rejection: accepted > 0 ? '' : (rejected[0]?.reason ?? ''),
      ...(accepted > 0 && { acceptedAt: performance.now() }),
    });
  }

  private async post<T>(path: string, body: unknown): Promise<T> {
    const response = await fetch(address(path), {
      method: 'POST',
      credentials: 'omit',
      headers: { Authorization: `Bearer ${this.pass.key}`, 'Content-Type': 'application/json' },
      body: JSON.stringify(body),
      signal: AbortSignal.timeout(10 * SECOND),
    });
    if (!response.ok) throw await refusalOf(response);
    return (await response.json()) as T;
  }

  private update(change: Partial<Uplink['state']['value']>) {
    this.state.value = { ...this.state.value, ...change, waiting: this.spool.pieces.length, lost: this.spool.dropped + this.rejected };
  }
}
