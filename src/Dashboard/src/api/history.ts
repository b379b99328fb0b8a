import { iso, parseTime, type Iso, type MeasuredTime } from '../time/moments';
import { getAll, LARGE_PAGE } from './client';
import { routeOf } from './people';

/** A stretch in one posture. */
export interface Span {
  start: MeasuredTime;
  end: MeasuredTime;
  posture: string;
}

export interface StoredSpan {
  start: Iso<MeasuredTime>;
  end: Iso<MeasuredTime>;
  posture: string;
}

export async function readPostures(id: string, from: MeasuredTime, to: MeasuredTime): Promise<Span[]> {
  const items = await getAll<StoredSpan>(routeOf(id, '/postures'), { from: iso(from), to: iso(to), limit: LARGE_PAGE });
  return items.map(({ start, end, posture }) => ({ start: parseTime(start), end: parseTime(end), posture }));
}

/** One node's acceleration in g, over Unix seconds. */
export interface Trace {
  node: string;
  placement: string | null;
  time: number[];
  x: (number | null)[];
  y: (number | null)[];
  z: (number | null)[];
}

export interface RawSignal {
  from: Iso<MeasuredTime>;
  to: Iso<MeasuredTime>;
  nodes: Trace[];
}

export interface Trend {
  perDay: number | null;
  usual: number | null;
  percent: number | null;
}

export type Figure = 'steps' | 'walkingSeconds' | 'sittingSeconds' | 'lyingSeconds' | 'sitToStands' | 'turns';

export interface Summary extends Record<Figure, number> {
  date: string;
  daySeconds: number;
  noDataSeconds: number;
  futureSeconds: number;
  wearSeconds: number;
  postureSeconds: Record<string, number>;
  walkingBouts: number;
  longestStillSeconds: number;
  overdueTurns: number;
  falls: number;
  falseAlarms: number;
  comparison: Record<Figure, Trend> & { days: number; baselineDays: number };
}

export const wasWorn = (period: Summary) => period.wearSeconds > 0;

/** The API counts what is still to come as without data too. */
export const missingSeconds = (period: Summary) => period.noDataSeconds - period.futureSeconds;
