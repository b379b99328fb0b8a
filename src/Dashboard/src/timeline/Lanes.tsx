import { useMemo } from 'preact/hooks';
import { kindOf, titleOf, toneOf } from '../alerts/kinds';
import type { Alert } from '../api/alerts';
import type { Span } from '../api/history';
import { groupOf, postureName } from '../text/postures';
import { clockTime, duration, exactTime } from '../text/time';
import { parseTime, type MeasuredTime } from '../time/moments';
import { MINUTE } from '../time/units';
import { Icon } from '../ui/Icon';
import { BAR_HEIGHT, CHART_WIDTH, lanesOf, placeAt, widthOf, xOf, type Lane } from './geometry';
import { holds, ticksOf, type Range } from './range';
import { useDrag } from './useDrag';

interface Props {
  spans: Span[];
  alerts: Alert[];
  range: Range;
  dayStart: MeasuredTime;
  zone: string;
  onZoom: (range: Range) => void;
}

const NARROW_SCREEN_PX = 700;
const TICKS_ON_NARROW_SCREEN = 4;
const TICKS_ON_WIDE_SCREEN = 12;

/** A lane for each posture, so that position and not colour says which it is. The first lane holds the alerts. */
export function Lanes({ spans, alerts, range, dayStart, zone, onZoom }: Props) {
  const lanes = useMemo(() => lanesOf(spans, range), [spans, range.from, range.to]);
  const { pointedAt, dragged, handlers } = useDrag(range, onZoom);
  const mostTicks = innerWidth < NARROW_SCREEN_PX ? TICKS_ON_NARROW_SCREEN : TICKS_ON_WIDE_SCREEN;
  const { step, ticks } = ticksOf(range, dayStart, mostTicks);
  const tickName = step < MINUTE ? exactTime : clockTime;
  const visibleAlerts = alerts.filter((alert) => holds(range, parseTime(alert.at)));
  return (
    <>
      <div class="timeline">
        <div class="lane-names" aria-hidden="true">
          <span>Alerts</span>
          {lanes.map(({ posture }) => (
            <span>{postureName(posture)}</span>
          ))}
        </div>
        <div class="lanes" {...handlers}>
          <Chart lanes={lanes} ticks={ticks} range={range} dragged={dragged} />
          {visibleAlerts.map((alert) => (
            <AlertMark key={alert.id} alert={alert} range={range} zone={zone} />
          ))}
        </div>
        <div class="ticks" aria-hidden="true">
          {ticks.map((tick) => (
            <span style={placeAt(tick, range)}>{tickName(tick, zone)}</span>
          ))}
        </div>
      </div>
      <p class="readout">{readoutAt(pointedAt, spans, zone)}</p>
    </>
  );
}

function Chart({ lanes, ticks, range, dragged }: { lanes: Lane[]; ticks: MeasuredTime[]; range: Range; dragged: Range | null }) {
  const height = lanes.length + 1;
  const gridLines = ticks.map((tick) => `M${xOf(tick, range)} 0V${height}`);
  return (
    <svg
      viewBox={`0 0 ${CHART_WIDTH} ${height}`}
      preserveAspectRatio="none"
      role="img"
      aria-label="Postures over time. The list below has the same."
    >
      {lanes.map(({ top }) => (
        <rect class="track" y={top} width={CHART_WIDTH} height={BAR_HEIGHT} />
      ))}
      <path class="grid" d={gridLines.join('')} />
      {lanes.map(({ posture, path }) => (
        <path data-group={groupOf(posture)} d={path} />
      ))}
      {dragged && <rect class="chosen" x={xOf(dragged.from, range)} width={widthOf(dragged, range)} height={height} />}
    </svg>
  );
}

function AlertMark({ alert, range, zone }: { alert: Alert; range: Range; zone: string }) {
  const name = `${titleOf(alert)} at ${clockTime(alert.at, zone)}`;
  return (
    <a
      class={`mark ${toneOf(alert)}`}
      style={placeAt(parseTime(alert.at), range)}
      href={`/alerts/${alert.id}`}
      title={name}
      aria-label={name}
    >
      <Icon of={kindOf(alert).icon} />
    </a>
  );
}

function readoutAt(time: MeasuredTime | undefined, spans: Span[], zone: string) {
  if (time === undefined) {
    return 'Drag across the chart to zoom in. Where every lane is empty, there is no data.';
  }
  const span = spans.find(({ start, end }) => start <= time && time < end);
  if (!span) {
    return `No data at ${exactTime(time, zone)}`;
  }
  const { posture, start, end } = span;
  return `${postureName(posture)} from ${exactTime(start, zone)} to ${exactTime(end, zone)} (${duration(end - start)})`;
}
