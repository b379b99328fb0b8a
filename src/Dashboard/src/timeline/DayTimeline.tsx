import { ArrowLeft, ArrowRight, Maximize2, ZoomIn, ZoomOut } from 'lucide';
import type { Alert } from '../api/alerts';
import { getAll } from '../api/client';
import { readPostures, type Span } from '../api/history';
import type { Person } from '../api/people';
import { useLoad } from '../api/useLoad';
import { exactTime } from '../text/time';
import { earliest, iso, minus, plus, type MeasuredTime } from '../time/moments';
import { SECOND } from '../time/units';
import { AddLabel } from '../training/AddLabel';
import { Action } from '../ui/Action';
import { Card, Empty } from '../ui/layout';
import { Loaded } from '../ui/Loaded';
import { DayPicker } from './DayPicker';
import { Lanes } from './Lanes';
import { lengthOf, middleOf, type Range } from './range';
import { SpanList } from './SpanList';
import { useDayView, type DayView } from './useDayView';

const REFRESH_EVERY = 10 * SECOND;
const ZOOM_FACTOR = 3;

interface History {
  spans: Span[];
  alerts: Alert[];
}

async function readHistory(id: string, { from, to }: Range): Promise<History> {
  const [spans, alerts] = await Promise.all([
    readPostures(id, from, to),
    getAll<Alert>('/alerts', { subject: id, from: iso(from), to: iso(to) }),
  ]);
  return { spans, alerts };
}

export function DayTimeline({ person, onLabel }: { person: Person; onLabel?: () => void }) {
  const { id, timeZone: zone } = person;
  const view = useDayView(zone);
  const everyMs = view.date === view.today ? REFRESH_EVERY : undefined;
  const load = useLoad(() => readHistory(id, view.day), [id, view.day.from], { everyMs });
  return (
    <Card
      title="Day timeline"
      about={view.zoom && `${exactTime(view.zoom.from, zone)} to ${exactTime(view.zoom.to, zone)}`}
      actions={
        <>
          <DayPicker date={view.date} latest={view.today} unit="day" onChange={view.showDate} />
          <ZoomButtons view={view} endOfData={load.data?.spans.at(-1)?.end} />
          <AddLabel person={person} range={view.zoom} onDone={onLabel} />
        </>
      }
    >
      <Loaded from={load}>{(found) => <Day {...found} view={view} zone={zone} />}</Loaded>
    </Card>
  );
}

function ZoomButtons({ view, endOfData }: { view: DayView; endOfData?: MeasuredTime }) {
  const middle = middleOf(view.range);
  const length = lengthOf(view.range);
  const isWholeDay = !view.zoom;

  // Towards the newest data, and never into the empty rest of the day.
  function zoomIn() {
    const newest = endOfData ?? middle;
    const target = isWholeDay ? newest : earliest(middle, newest);
    view.show(target, length / ZOOM_FACTOR);
  }

  return (
    <div class="row tight">
      <Action icon={ZoomIn} label="Zoom in" run={zoomIn} />
      <Action icon={ZoomOut} label="Zoom out" held={isWholeDay} run={() => view.show(middle, length * ZOOM_FACTOR)} />
      <Action icon={ArrowLeft} label="Earlier" held={isWholeDay} run={() => view.show(minus(middle, length / 2), length)} />
      <Action icon={ArrowRight} label="Later" held={isWholeDay} run={() => view.show(plus(middle, length / 2), length)} />
      <Action icon={Maximize2} label="Whole day" held={isWholeDay} run={view.showWholeDay} />
    </div>
  );
}

function Day({ spans, alerts, view, zone }: History & { view: DayView; zone: string }) {
  if (spans.length === 0 && alerts.length === 0) {
    return <Empty>No data on this day.</Empty>;
  }
  const zoomTo = (range: Range) => view.show(middleOf(range), lengthOf(range));
  return (
    <div>
      <Lanes spans={spans} alerts={alerts} range={view.range} dayStart={view.day.from} zone={zone} onZoom={zoomTo} />
      <SpanList spans={spans} range={view.range} zone={zone} />
    </div>
  );
}
