import type { Span } from '../api/history';
import { GROUP_ORDER, groupOf } from '../text/postures';
import type { MeasuredTime } from '../time/moments';
import { clamp, lengthOf, spansIn, type Range } from './range';

// The chart is drawn in its own units and then stretched: it is 1000 wide, and each lane is 1 high.
export const CHART_WIDTH = 1000;
export const BAR_HEIGHT = 0.7;

/** Below the lane of the alerts, and a margin. */
const FIRST_BAR_TOP = 1.15;

/** So that the shortest posture can still be seen. */
const LEAST_BAR_WIDTH = 0.6;

export interface Lane {
  posture: string;
  top: number;
  /** All its bars, as one SVG path. */
  path: string;
}

export function xOf(time: MeasuredTime, range: Range) {
  const share = (time - range.from) / lengthOf(range);
  return clamp(share * CHART_WIDTH, 0, CHART_WIDTH);
}

export const widthOf = (part: Range, range: Range) => xOf(part.to, range) - xOf(part.from, range);

/** The style that places an element over the chart. */
export const placeAt = (time: MeasuredTime, range: Range) => ({ left: `${(xOf(time, range) / CHART_WIDTH) * 100}%` });

function barOf(span: Span, top: number, range: Range) {
  const left = xOf(span.start, range);
  const width = Math.max(LEAST_BAR_WIDTH, xOf(span.end, range) - left);
  return `M${left} ${top}h${width}v${BAR_HEIGHT}H${left}z`;
}

const rankOf = (posture: string) => GROUP_ORDER.indexOf(groupOf(posture));
const laneOrder = (a: string, b: string) => rankOf(a) - rankOf(b) || a.localeCompare(b);

/** Every posture of the day keeps its lane, so that nothing jumps when the range changes. */
export function lanesOf(spans: Span[], range: Range): Lane[] {
  const postures = [...new Set(spans.map((span) => span.posture))].sort(laneOrder);
  const visible = spansIn(range, spans);
  return postures.map((posture, index) => {
    const top = index + FIRST_BAR_TOP;
    const own = visible.filter((span) => span.posture === posture);
    const bars = own.map((span) => barOf(span, top, range));
    return { posture, top, path: bars.join('') };
  });
}
