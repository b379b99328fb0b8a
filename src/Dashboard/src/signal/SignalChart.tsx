import { useEffect, useRef } from 'preact/hooks';
import uPlot from 'uplot';
import { isDark } from '../shell/theme';
import { exactTime, SECOND } from '../text/time';
import { sensorName } from '../text/words';
import type { Trace } from '../api/history';

interface Props {
  trace: Trace;
  /** The times at the two edges, in Unix milliseconds. */
  from: number;
  to: number;
  mark?: number;
  zone?: string;
}

const HEIGHT = 124;
const AXES = [
  { name: 'x', dash: [] },
  { name: 'y', dash: [7, 3] },
  { name: 'z', dash: [2, 2] },
];

export function SignalChart({ trace, from, to, mark, zone }: Props) {
  const box = useRef<HTMLDivElement>(null);
  const plot = useRef<uPlot | null>(null);
  const dark = isDark.value;

  useEffect(() => {
    const element = box.current!;
    const chart = (plot.current = new uPlot(optionsFor(element, mark, zone), [[], [], [], []], element));
    const sizes = new ResizeObserver(() => chart.setSize({ width: element.clientWidth, height: HEIGHT }));
    sizes.observe(element);
    return () => {
      sizes.disconnect();
      chart.destroy();
    };
  }, [dark, mark, zone]);

  useEffect(() => {
    plot.current?.batch((chart: uPlot) => {
      chart.setData([trace.time, trace.x, trace.y, trace.z], false);
      chart.setScale('x', { min: from / SECOND, max: to / SECOND });
    });
  }, [trace, from, to, dark, mark, zone]);

  return (
    <figure class="signal">
      <figcaption>
        {sensorName(trace)}
        <ul class="legend" aria-hidden="true">
          {AXES.map(({ name }) => (
            <li>
              <i class={name} /> {name}
            </li>
          ))}
        </ul>
      </figcaption>
      <div ref={box} role="img" aria-label={`Acceleration of the sensor ${trace.node}, in g`} />
    </figure>
  );
}

function optionsFor(element: HTMLElement, mark?: number, zone?: string): uPlot.Options {
  const style = getComputedStyle(element);
  const colour = (name: string) => style.getPropertyValue(`--${name}`);
  const axis = {
    stroke: colour('muted'),
    font: `12px ${style.fontFamily}`,
    grid: { stroke: colour('line'), width: 1 },
    ticks: { show: false },
  };
  const drawMark = (chart: uPlot) => {
    if (mark === undefined) return;
    const half = 9 * devicePixelRatio;
    chart.ctx.fillStyle = 'rgb(230 40 55 / 20%)';
    chart.ctx.fillRect(chart.valToPos(mark / SECOND, 'x', true) - half, chart.bbox.top, 2 * half, chart.bbox.height);
  };
  return {
    width: element.clientWidth,
    height: HEIGHT,
    padding: [8, 24, 0, 0],
    legend: { show: false },
    cursor: { show: false },
    // Never tighter than gravity, or a still person's noise would look like movement.
    scales: { y: { range: (_, min, max) => [Math.min(-1.2, min * 1.1), Math.max(1.2, max * 1.1)] } },
    axes: [
      { ...axis, size: 26, space: 80, values: (_, ticks) => ticks.map((tick) => exactTime(tick * SECOND, zone)) },
      { ...axis, size: 44, space: 24, values: (_, ticks) => ticks.map((tick) => `${tick} g`) },
    ],
    series: [{}, ...AXES.map(({ name, dash }) => ({ stroke: colour(`axis-${name}`), width: 1.5, dash, points: { show: false } }))],
    hooks: { drawAxes: [drawMark] },
  };
}
