import { signal } from '@preact/signals';
import { address, hasStatus, refusalOf, UNAUTHORIZED } from '../api/client';
import { elapsedNow, elapsedSince, setClock } from '../time/clock';
import { LONG_AGO, type ElapsedTime, type ServiceTime } from '../time/moments';
import { MINUTE, SECOND } from '../time/units';
import type { Pass } from './pass';
import { RATE_HZ, type Piece } from './Resampler';
import { Spool } from './Spool';

interface Receipt {
  rejected: { index: number; reason: string }[];
}

/** The counts are of pieces. */
export interface UplinkState {
  waiting: number;
  sent: number;
  lost: number;
  acceptedAt: ElapsedTime;
  offline: boolean;
  expired: boolean;
  /** Why the service refused the whole of the last batch, or empty. */
  rejection: string;
}

const PIECES_A_BATCH = 120;
const RETRY_EVERY = 2 * SECOND;
const REPORT_EVERY = MINUTE;
const TIMEOUT = 10 * SECOND;

/** Sends what the phone measures, and forgets a piece only when the service has answered for it. */
export class Uplink {
  readonly state = signal<UplinkState>({
    waiting: 0,
    sent: 0,
    lost: 0,
    acceptedAt: LONG_AGO,
    offline: false,
    expired: false,
    rejection: '',
  });
  private readonly spool = new Spool();
  private rejected = 0;
  private reportedAt = LONG_AGO;
  private sending = false;

  constructor(private readonly pass: Pass) {}

  /** Also sends what an earlier visit left. */
  async open() {
    await this.spool.open(this.pass.subject);
    setInterval(() => void this.send(), RETRY_EVERY);
    await this.send();
  }

  add(piece: Piece) {
    this.spool.add(piece);
    this.update({});
    void this.send();
  }

  private async send() {
    if (this.sending || this.state.value.expired) {
      return;
    }
    this.sending = true;
    try {
      if (elapsedSince(this.reportedAt) > REPORT_EVERY) {
        await this.report();
      }
      // The newest first: a fall that happens now must not wait behind a backlog.
      while (this.spool.pieces.length > 0) {
        await this.sendBatch(this.spool.pieces.slice(-PIECES_A_BATCH));
      }
    } catch (failure) {
      this.update({ offline: true, expired: hasStatus(failure, UNAUTHORIZED) });
    }
    this.sending = false;
  }

  /** Also learns the service's time, because the phone's own clock may be wrong. */
  private async report() {
    const health = { spoolFrames: this.spool.pieces.length, droppedFrames: this.spool.dropped, rejectedFrames: this.rejected };
    const { serverTime } = await this.post<{ serverTime: ServiceTime }>('/gateway/health', health);
    setClock(serverTime);
    this.reportedAt = elapsedNow();
    this.update({ offline: false });
  }

  private async sendBatch(pieces: Piece[]) {
    const { subject, node } = this.pass;
    const frames = pieces.map(({ start, ...axes }) => ({ subject, start, rateHz: RATE_HZ, unit: 'mg', nodes: [{ node, ...axes }] }));
    const { rejected } = await this.post<Receipt>('/frames', { frames });
    this.spool.remove(pieces);
    this.rejected += rejected.length;
    const accepted = pieces.length - rejected.length;
    if (accepted > 0) {
      this.update({ offline: false, rejection: '', sent: this.state.value.sent + accepted, acceptedAt: elapsedNow() });
    } else {
      this.update({ offline: false, rejection: rejected[0]?.reason ?? '' });
    }
  }

  private async post<T>(path: string, body: unknown): Promise<T> {
    const response = await fetch(address(path), {
      method: 'POST',
      credentials: 'omit',
      headers: { Authorization: `Bearer ${this.pass.key}`, 'Content-Type': 'application/json' },
      body: JSON.stringify(body),
      signal: AbortSignal.timeout(TIMEOUT),
    });
    if (!response.ok) {
      throw await refusalOf(response);
    }
    return (await response.json()) as T;
  }

  private update(change: Partial<UplinkState>) {
    this.state.value = { ...this.state.value, ...change, waiting: this.spool.pieces.length, lost: this.spool.dropped + this.rejected };
  }
}
