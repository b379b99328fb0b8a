import { iso, ms } from '../text/time';
import { getAll } from './client';
import { routeOf } from './people';

/** A stretch in one posture, in Unix milliseconds. */
export interface Span {
  start: number;
  end: number;
  posture: string;
}

export async function readPostures(id: string, from: number, to: number): Promise<Span[]> {
  const items = await getAll<Record<keyof Span, string>>(routeOf(id, '/postures'), { from: iso(from), to: iso(to), limit: 5000 });
  return items.map(({ start, end, posture }) => ({ start: ms(start), end: ms(end), posture }));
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

export interface Signal {
  from: string;
  to: string;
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
