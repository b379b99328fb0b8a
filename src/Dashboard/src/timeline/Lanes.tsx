import type { TargetedPointerEvent } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { kindOf, titleOf, toneOf } from '../alerts/kinds';
import type { Alert } from '../api/alerts';
import type { Span } from '../api/history';
import { GROUP_ORDER, groupOf, postureName } from '../text/postures';
import { clockTime, duration, exactTime, MINUTE, ms } from '../text/time';
import { Icon } from '../ui/Icon';
import { lengthOf, ticksOf, type Range } from './range';

interface Props {
  spans: Span[];
  alerts: Alert[];
  range: Range;
  dayStart: number;
  zone: string;
  onZoom: (range: Range) => void;
}

const WIDTH = 1000;
const LEAST_DRAG = 8;

const laneOrder = (a: string, b: string) => GROUP_ORDER.indexOf(groupOf(a)) - GROUP_ORDER.indexOf(groupOf(b)) || a.localeCompare(b);

/** A lane for each posture, so that position and not colour says which it is. The first lane holds the alerts. */
export function Lanes({ spans, alerts, range, dayStart, zone, onZoom }: Props) {
  const [pointer, setPointer] = useState<{ at: number; down?: number } | null>(null);
  const x = (time: number) => Math.min(WIDTH, Math.max(0, ((time - range.from) / lengthOf(range)) * WIDTH));
  const left = (time: number) => ({ left: `${(x(time) / WIDTH) * 100}%` });
  const { step, ticks } = ticksOf(range, dayStart, innerWidth < 700 ? 4 : 12);

  const lanes = useMemo(() => {
    const visible = spans.filter((span) => span.end > range.from && span.start < range.to);
    return [...new Set(spans.map((span) => span.posture))].sort(laneOrder).map((posture, lane) => {
      const box = ({ start, end }: Span) => `M${x(start)} ${lane + 1.15}h${Math.max(0.6, x(end) - x(start))}v0.7H${x(start)}z`;
      return {
        posture,
        path: visible
          .filter((span) => span.posture === posture)
          .map(box)
          .join(''),
      };
    });
  }, [spans, range.from, range.to]);

  function timeAt(event: TargetedPointerEvent<HTMLElement>) {
    const box = event.currentTarget.getBoundingClientRect();
    return range.from + Math.min(1, Math.max(0, (event.clientX - box.left) / box.width)) * lengthOf(range);
  }

  function press(event: TargetedPointerEvent<HTMLElement>) {
    if (event.button !== 0 || (event.target as Element).closest('a')) return;
    event.currentTarget.setPointerCapture(event.pointerId);
    setPointer({ at: timeAt(event), down: timeAt(event) });
  }

  const dragged = pointer?.down === undefined ? null : { from: Math.min(pointer.down, pointer.at), to: Math.max(pointer.down, pointer.at) };
  function release() {
    if (dragged && x(dragged.to) - x(dragged.from) > LEAST_DRAG) onZoom(dragged);
    setPointer(pointer && { at: pointer.at });
  }

  const height = lanes.length + 1;
  return (
    <>
      <div class="timeline">
        <div class="lane-names" aria-hidden="true">
          <span>Alerts</span>
          {lanes.map(({ posture }) => (
            <span>{postureName(posture)}</span>
          ))}
        </div>
        <div
          class="lanes"
          onPointerDown={press}
          onPointerMove={(event) => setPointer({ ...pointer, at: timeAt(event) })}
          onPointerUp={release}
          onPointerCancel={() => setPointer(null)}
          onPointerLeave={(event) => event.pointerType === 'mouse' && setPointer(null)}
        >
          <svg
            viewBox={`0 0 ${WIDTH} ${height}`}
            preserveAspectRatio="none"
            role="img"
            aria-label="Postures over time. The list below has the same."
          >
            {lanes.map((_, lane) => (
              <rect class="track" y={lane + 1.15} width={WIDTH} height={0.7} />
            ))}
            <path class="grid" d={ticks.map((tick) => `M${x(tick)} 0V${height}`).join('')} />
            {lanes.map(({ posture, path }) => (
              <path data-group={groupOf(posture)} d={path} />
            ))}
            {dragged && <rect class="chosen" x={x(dragged.from)} width={x(dragged.to) - x(dragged.from)} height={height} />}
          </svg>
          {alerts
            .filter((alert) => ms(alert.at) >= range.from && ms(alert.at) <= range.to)
            .map((alert) => {
              const name = `${titleOf(alert)} at ${clockTime(alert.at, zone)}`;
              return (
                <a
                  key={alert.id}
                  class={`mark ${toneOf(alert)}`}
                  style={left(ms(alert.at))}
                  href={`/alerts/${alert.id}`}
                  title={name}
                  aria-label={name}
                >
                  <Icon of={kindOf(alert).icon} />
                </a>
              );
            })}
        </div>
        <div class="ticks" aria-hidden="true">
          {ticks.map((tick) => (
            <span style={left(tick)}>{(step < MINUTE ? exactTime : clockTime)(tick, zone)}</span>
          ))}
        </div>
      </div>
      <p class="readout">
        {pointer ? readoutAt(pointer.at, spans, zone) : 'Drag across the chart to zoom in. Where every lane is empty, there is no data.'}
      </p>
    </>
  );
}

function readoutAt(time: number, spans: Span[], zone: string) {
  const span = spans.find(({ start, end }) => start <= time && time < end);
  return span
    ? `${postureName(span.posture)} from ${exactTime(span.start, zone)} to ${exactTime(span.end, zone)} (${duration(span.end - span.start)})`
    : `No data at ${exactTime(time, zone)}`;
}
