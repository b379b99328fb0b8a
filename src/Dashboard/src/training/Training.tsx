import { Trash2 } from 'lucide';
import { getAll, remove } from '../api/client';
import type { StoredSpan } from '../api/history';
import { routeOf, type Person } from '../api/people';
import { useLoad, type Load } from '../api/useLoad';
import type { SectionProps } from '../person/section';
import { isAdmin } from '../session/session';
import { postureName } from '../text/postures';
import { duration, fullTime } from '../text/time';
import { parseTime } from '../time/moments';
import { DayTimeline } from '../timeline/DayTimeline';
import { Action } from '../ui/Action';
import { Card } from '../ui/layout';
import { LoadedTable } from '../ui/Table';
import { DecoderChoice } from './DecoderChoice';
import { Jobs } from './Jobs';
import { Models } from './Models';
import { TiltTable } from './TiltTable';

interface Label extends StoredSpan {
  id: string;
  by?: string;
}

export function Training({ person, reload }: SectionProps) {
  const labels = useLoad(() => getAll<Label>(routeOf(person.id, '/labels')), [person.id]);
  return (
    <>
      <DecoderChoice key={person.decoder} person={person} reload={reload} />
      <DayTimeline person={person} onLabel={labels.reload} />
      <Labels person={person} labels={labels} />
      {isAdmin.value && (
        <>
          <Jobs person={person} reload={reload} />
          <Models person={person} reload={reload} />
          {person.decoder === 'tilt-table' && <TiltTable person={person} reload={reload} />}
        </>
      )}
    </>
  );
}

function Labels({ person, labels }: { person: Person; labels: Load<Label[]> }) {
  const startOf = (label: Label) => fullTime(label.start, person.timeZone);
  const discard = (label: Label) => remove(routeOf(person.id, `/labels/${label.id}`)).then(labels.reload);
  return (
    <Card title="Labels" about="Zoom the timeline to a stretch that you saw, then choose Label.">
      <LoadedTable
        from={labels}
        keyOf={(label) => label.id}
        empty="No labels yet."
        columns={{
          Posture: (label) => postureName(label.posture),
          From: (label) => <time>{startOf(label)}</time>,
          For: (label) => duration(parseTime(label.end) - parseTime(label.start)),
          By: (label) => label.by,
        }}
        actions={(label) => <Action icon={Trash2} label={`Delete the label from ${startOf(label)}`} run={() => discard(label)} />}
      />
    </Card>
  );
}
