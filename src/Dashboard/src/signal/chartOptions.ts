import type uPlot from 'uplot';
import { exactTime } from '../text/time';
import type { MeasuredTime } from '../time/moments';
import { SECOND } from '../time/units';

export const CHART_HEIGHT = 124;

export const AXES = [
  { name: 'x', dash: [] },
  { name: 'y', dash: [7, 3] },
  { name: 'z', dash: [2, 2] },
];

const MARK_HALF_WIDTH = 9;
const MARK_COLOUR = 'rgb(230 40 55 / 20%)';

/** Never tighter than gravity, or a still person's noise would look like movement. */
const LEAST_REACH_G = 1.2;
const HEADROOM = 1.1;

function rangeInG(min: number, max: number): uPlot.Range.MinMax {
  return [Math.min(-LEAST_REACH_G, min * HEADROOM), Math.max(LEAST_REACH_G, max * HEADROOM)];
}

function drawMark(chart: uPlot, mark?: MeasuredTime) {
  if (mark === undefined) {
    return;
  }
  const middle = chart.valToPos(mark / SECOND, 'x', true);
  const half = MARK_HALF_WIDTH * devicePixelRatio;
  chart.ctx.fillStyle = MARK_COLOUR;
  chart.ctx.fillRect(middle - half, chart.bbox.top, 2 * half, chart.bbox.height);
}

/** A canvas knows no style sheet, so the colours are read from the element. */
export function chartOptionsFor(element: HTMLElement, mark?: MeasuredTime): uPlot.Options {
  const style = getComputedStyle(element);
  const colour = (name: string) => style.getPropertyValue(`--${name}`);
  const axis = {
    stroke: colour('muted'),
    font: `12px ${style.fontFamily}`,
    grid: { stroke: colour('line'), width: 1 },
    ticks: { show: false },
  };
  const lines = AXES.map(({ name, dash }) => ({ stroke: colour(`axis-${name}`), width: 1.5, dash, points: { show: false } }));
  return {
    width: element.clientWidth,
    height: CHART_HEIGHT,
    padding: [8, 24, 0, 0],
    legend: { show: false },
    cursor: { show: false },
    scales: { y: { range: (_, min, max) => rangeInG(min, max) } },
    axes: [
      { ...axis, size: 26, space: 80, values: (_, ticks) => ticks.map((tick) => exactTime(tick * SECOND)) },
      { ...axis, size: 44, space: 24, values: (_, ticks) => ticks.map((tick) => `${tick} g`) },
    ],
    series: [{}, ...lines],
    hooks: { drawAxes: [(chart) => drawMark(chart, mark)] },
  };
}
