import { ArrowLeft, ArrowRight, Maximize2, ZoomIn, ZoomOut } from 'lucide';
import { useState } from 'preact/hooks';
import type { Alert } from '../api/alerts';
import { getAll } from '../api/client';
import { readPostures, type Span } from '../api/history';
import type { Person } from '../api/people';
import { useLoad } from '../api/useLoad';
import { roughlyNow } from '../live/clock';
import { postureName } from '../text/postures';
import { addDays, dateOf, duration, exactTime, iso, SECOND, startOfDay } from '../text/time';
import { AddLabel } from '../training/AddLabel';
import { Action } from '../ui/Action';
import { Card, Empty, Loaded } from '../ui/layout';
import { Table } from '../ui/Table';
import { DayPicker } from './DayPicker';
import { Lanes } from './Lanes';
import { lengthOf, middleOf, rangeWithin, type Range } from './range';

export function DayTimeline({ person, onLabel }: { person: Person; onLabel?: () => void }) {
  const { id, timeZone: zone } = person;
  const today = dateOf(roughlyNow.value, zone);
  const [view, setView] = useState<{ date?: string; zoom?: Range }>({});
  const date = view.date ?? today;
  const day = { from: startOfDay(date, zone), to: startOfDay(addDays(date, 1), zone) };
  const range = view.zoom ?? day;
  const load = useLoad(
    () =>
      Promise.all([readPostures(id, day.from, day.to), getAll<Alert>('/alerts', { subject: id, from: iso(day.from), to: iso(day.to) })]),
    [id, day.from],
    { everyMs: date === today ? 10 * SECOND : undefined },
  );

  function show(middle: number, length: number) {
    setView(length >= lengthOf(day) ? { date: date === today ? undefined : date } : { date, zoom: rangeWithin(day, middle, length) });
  }

  const [middle, length] = [middleOf(range), lengthOf(range)];
  const newest = load.data?.[0].at(-1)?.end ?? middle;
  return (
    <Card
      title="Day timeline"
      about={view.zoom && `${exactTime(range.from, zone)} to ${exactTime(range.to, zone)}`}
      actions={
        <>
          <DayPicker date={date} latest={today} unit="day" onChange={(chosen) => setView({ date: chosen })} />
          <div class="row tight">
            <Action icon={ZoomIn} label="Zoom in" run={() => show(view.zoom ? Math.min(middle, newest) : newest, length / 3)} />
            <Action icon={ZoomOut} label="Zoom out" held={!view.zoom} run={() => show(middle, length * 3)} />
            <Action icon={ArrowLeft} label="Earlier" held={!view.zoom} run={() => show(middle - length / 2, length)} />
            <Action icon={ArrowRight} label="Later" held={!view.zoom} run={() => show(middle + length / 2, length)} />
            <Action icon={Maximize2} label="Whole day" held={!view.zoom} run={() => show(middle, Infinity)} />
          </div>
          <AddLabel person={person} range={view.zoom} onDone={onLabel} />
        </>
      }
    >
      <Loaded from={load}>
        {([spans, alerts]) =>
          spans.length + alerts.length === 0 ? (
            <Empty>No data on this day.</Empty>
          ) : (
            <div>
              <Lanes
                spans={spans}
                alerts={alerts}
                range={range}
                dayStart={day.from}
                zone={zone}
                onZoom={(to) => show(middleOf(to), lengthOf(to))}
              />
              <SpanList spans={spans} range={range} zone={zone} />
            </div>
          )
        }
      </Loaded>
    </Card>
  );
}

const LISTED = 200;

function SpanList({ spans, range, zone }: { spans: Span[]; range: Range; zone: string }) {
  const [open, setOpen] = useState(false);
  const visible = open ? spans.filter((span) => span.end > range.from && span.start < range.to) : [];
  return (
    <details onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>Show as a list</summary>
      {visible.length > LISTED && (
        <p class="muted">
          The last {LISTED} of {visible.length}. Zoom in for the others.
        </p>
      )}
      <Table
        rows={visible.slice(-LISTED)}
        keyOf={(span) => span.start}
        empty="No data."
        columns={{
          Posture: (span) => postureName(span.posture),
          From: (span) => <time>{exactTime(span.start, zone)}</time>,
          For: (span) => duration(span.end - span.start),
        }}
      />
    </details>
  );
}
