import { Trash2 } from 'lucide';
import { useState } from 'preact/hooks';
import { getAll, patch, remove } from '../api/client';
import { routeOf } from '../api/people';
import { useLoad } from '../api/useLoad';
import type { SectionProps } from '../person/section';
import { isAdmin } from '../session/session';
import { postureName } from '../text/postures';
import { duration, fullTime, ms } from '../text/time';
import { inWords } from '../text/words';
import { DayTimeline } from '../timeline/DayTimeline';
import { Action } from '../ui/Action';
import { Select } from '../ui/fields';
import { Form } from '../ui/Form';
import { Card, Loaded, Notice } from '../ui/layout';
import { LoadedTable } from '../ui/Table';
import { toast } from '../ui/toasts';
import { Jobs } from './Jobs';
import { Models } from './Models';
import { TiltTable } from './TiltTable';

interface Decoder {
  name: string;
  title: string;
  description: string;
  needs: string;
}

interface Label {
  id: string;
  start: string;
  end: string;
  posture: string;
  by?: string;
}

export function Training({ person, reload }: SectionProps) {
  const labels = useLoad(() => getAll<Label>(routeOf(person.id, '/labels')), [person.id]);
  return (
    <>
      <DecoderChoice key={person.decoder} person={person} reload={reload} />
      <DayTimeline person={person} onLabel={labels.reload} />
      <Card title="Labels" about="Zoom the timeline to a stretch that you saw, then choose Label.">
        <LoadedTable
          from={labels}
          keyOf={(label) => label.id}
          empty="No labels yet."
          columns={{
            Posture: (label) => postureName(label.posture),
            From: (label) => <time>{fullTime(label.start, person.timeZone)}</time>,
            For: (label) => duration(ms(label.end) - ms(label.start)),
            By: (label) => label.by,
          }}
          actions={(label) => (
            <Action
              icon={Trash2}
              label={`Delete the label from ${fullTime(label.start, person.timeZone)}`}
              run={() => remove(routeOf(person.id, `/labels/${label.id}`)).then(labels.reload)}
            />
          )}
        />
      </Card>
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

function DecoderChoice({ person, reload }: SectionProps) {
  const decoders = useLoad(() => getAll<Decoder>('/decoders'), []);
  const [picked, pick] = useState<string>();
  const chosen = decoders.data?.find(({ name }) => name === (picked ?? person.decoder));
  const about = `${chosen?.description} Needs: ${chosen?.needs}`;
  async function save() {
    await patch(routeOf(person.id), { decoder: chosen?.name });
    toast('The decoder is changed.');
    reload();
  }

  return (
    <Card title="Decoder" about="The method that turns the signal into postures. Fall alerts work with each of them.">
      <Loaded from={decoders}>
        {(all) =>
          isAdmin.value ? (
            <Form submit="Use this decoder" onSubmit={save}>
              <div class="filters">
                <Select
                  label="Method"
                  initial={person.decoder}
                  onChange={pick}
                  hint={about}
                  options={all.map(({ name, title }) => [name, title])}
                />
              </div>
            </Form>
          ) : (
            <p>
              <strong>{chosen?.title}.</strong> {about}
            </p>
          )
        }
      </Loaded>
      {person.missingNodes.length > 0 && (
        <Notice tone="warning">The decoder in use needs sensors that have not sent: {person.missingNodes.map(inWords).join(', ')}.</Notice>
      )}
    </Card>
  );
}
