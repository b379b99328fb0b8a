import { useState } from 'preact/hooks';
import { getAll, patch } from '../api/client';
import { routeOf } from '../api/people';
import { useLoad } from '../api/useLoad';
import type { SectionProps } from '../person/section';
import { isAdmin } from '../session/session';
import { inWords } from '../text/words';
import { Select, type Options } from '../ui/fields';
import { Form } from '../ui/Form';
import { Card, Notice } from '../ui/layout';
import { Loaded } from '../ui/Loaded';
import { toast } from '../ui/toasts';

interface Decoder {
  name: string;
  title: string;
  description: string;
  needs: string;
}

const aboutOf = (decoder?: Decoder) => `${decoder?.description} Needs: ${decoder?.needs}`;

export function DecoderChoice({ person, reload }: SectionProps) {
  const decoders = useLoad(() => getAll<Decoder>('/decoders'), []);

  function contentOf(all: Decoder[]) {
    if (isAdmin.value) {
      return <DecoderForm person={person} reload={reload} decoders={all} />;
    }
    const inUse = all.find(({ name }) => name === person.decoder);
    return (
      <p>
        <strong>{inUse?.title}.</strong> {aboutOf(inUse)}
      </p>
    );
  }

  return (
    <Card title="Decoder" about="The method that turns the signal into postures. Fall alerts work with each of them.">
      <Loaded from={decoders}>{contentOf}</Loaded>
      {person.missingNodes.length > 0 && (
        <Notice tone="warning">The decoder in use needs sensors that have not sent: {person.missingNodes.map(inWords).join(', ')}.</Notice>
      )}
    </Card>
  );
}

function DecoderForm({ person, reload, decoders }: SectionProps & { decoders: Decoder[] }) {
  const [picked, pick] = useState(person.decoder);
  const chosen = decoders.find(({ name }) => name === picked);
  const options: Options = decoders.map(({ name, title }) => [name, title]);

  async function save() {
    await patch(routeOf(person.id), { decoder: chosen?.name });
    toast('The decoder is changed.');
    reload();
  }

  return (
    <Form submit="Use this decoder" onSubmit={save}>
      <div class="filters">
        <Select label="Method" initial={person.decoder} onChange={pick} hint={aboutOf(chosen)} options={options} />
      </div>
    </Form>
  );
}
