import { useEffect, useRef } from 'preact/hooks';
import uPlot from 'uplot';
import type { Trace } from '../api/history';
import { isDark } from '../shell/theme';
import { sensorName } from '../text/words';
import type { MeasuredTime } from '../time/moments';
import { SECOND } from '../time/units';
import { AXES, CHART_HEIGHT, chartOptionsFor } from './chartOptions';

interface Props {
  trace: Trace;
  /** The times at the two edges. */
  from: MeasuredTime;
  to: MeasuredTime;
  mark?: MeasuredTime;
}

export function SignalChart({ trace, from, to, mark }: Props) {
  const box = useRef<HTMLDivElement>(null);
  const plot = useRef<uPlot | null>(null);
  const dark = isDark.value;

  useEffect(() => {
    const element = box.current;
    if (!element) {
      return;
    }
    const chart = new uPlot(chartOptionsFor(element, mark), [[], [], [], []], element);
    plot.current = chart;
    const sizes = new ResizeObserver(() => chart.setSize({ width: element.clientWidth, height: CHART_HEIGHT }));
    sizes.observe(element);
    return () => {
      sizes.disconnect();
      chart.destroy();
    };
  }, [dark, mark]);

  useEffect(() => {
    plot.current?.batch((chart: uPlot) => {
      chart.setData([trace.time, trace.x, trace.y, trace.z], false);
      chart.setScale('x', { min: from / SECOND, max: to / SECOND });
    });
  }, [trace, from, to, dark, mark]);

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
