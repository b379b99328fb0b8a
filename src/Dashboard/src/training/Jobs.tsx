import { Play } from 'lucide';
import { useEffect, useState } from 'preact/hooks';
import { getAll, post } from '../api/client';
import { routeOf, type Person } from '../api/people';
import { useLoad } from '../api/useLoad';
import { serverNow } from '../live/clock';
import type { SectionProps } from '../person/section';
import { dateAndTime, DAY, instantOf, iso, SECOND, wallTime } from '../text/time';
import { inWords } from '../text/words';
import { FormButton } from '../ui/Dialog';
import { Check, Choices, Input } from '../ui/fields';
import type { Entries } from '../ui/Form';
import { Badge, Card } from '../ui/layout';
import { LoadedTable } from '../ui/Table';

interface Job {
  id: string;
  kind: keyof typeof KINDS;
  decoder: string;
  state: 'queued' | 'running' | 'done' | 'failed';
  result: string | null;
  modelVersion: number | null;
  createdAt: string;
}

const KINDS = {
  train: ['Train from labels', 'Fits the decoder to the labelled stretches, as a new model version.'],
  self_calibrate: ['Self-calibrate', 'Adapts the multi-modal HMM without labels, as a new model version.'],
  decode: ['Decode again', 'Decodes the stored signal with hindsight, and replaces that part of the history.'],
} as const;

/** The one parameter of the decoders that have one. */
const PARAMETERS: Record<string, { label: string; min: number; max?: number }> = {
  'multimodal-hmm': { label: 'Observation length M', min: 9, max: 15 },
  threshold: { label: 'Threshold group', min: 1, max: 8 },
  wavelet: { label: 'Nearest neighbours k', min: 0 },
};

export function Jobs({ person, reload }: SectionProps) {
  const route = routeOf(person.id, '/jobs');
  const [busy, setBusy] = useState(false);
  const jobs = useLoad(() => getAll<Job>(route), [route], { everyMs: busy ? 2 * SECOND : undefined });
  useEffect(() => {
    const working = jobs.data?.some((job) => job.state === 'queued' || job.state === 'running') ?? false;
    if (busy && !working) reload();
    setBusy(working);
  }, [jobs.data]);

  async function start(form: Entries) {
    const [from, to] = ['from', 'to'].map((name) => iso(instantOf(form.text(name), person.timeZone)));
    await post(route, { kind: form.text('kind'), from, to, parameter: form.optional('parameter') ? form.number('parameter') : undefined });
    setBusy(true);
    jobs.reload();
  }

  return (
    <Card
      title="Jobs"
      about="Work on this person’s stored signal, with the decoder in use."
      actions={
        <FormButton title="Start a job" text="Start job" icon={Play} submit="Start" onSubmit={start}>
          <JobFields person={person} />
        </FormButton>
      }
    >
      <LoadedTable
        from={jobs}
        keyOf={(job) => job.id}
        empty="No jobs yet."
        columns={{
          Job: (job) => (
            <>
              {KINDS[job.kind][0]}
              <small>{job.decoder}</small>
            </>
          ),
          Started: (job) => <time>{dateAndTime(job.createdAt, person.timeZone)}</time>,
          State: (job) => <Badge tone={{ done: 'good', failed: 'bad', queued: '', running: '' }[job.state]}>{inWords(job.state)}</Badge>,
          Result: (job) => job.result,
          Model: (job) => job.modelVersion && `Version ${job.modelVersion}`,
        }}
      />
    </Card>
  );
}

function JobFields({ person: { decoder, timeZone } }: { person: Person }) {
  const [openedAt] = useState(serverNow);
  const parameter = PARAMETERS[decoder];
  return (
    <>
      <Choices legend="Job">
        {Object.entries(KINDS)
          .filter(([kind]) => kind !== 'self_calibrate' || decoder === 'multimodal-hmm')
          .map(([kind, [label, hint]]) => (
            <Check type="radio" name="kind" value={kind} label={label} hint={hint} initial={kind === 'train'} />
          ))}
      </Choices>
      <Input label="From" name="from" type="datetime-local" step={1} initial={wallTime(openedAt - DAY, timeZone)} required />
      <Input
        label="To"
        name="to"
        type="datetime-local"
        step={1}
        initial={wallTime(openedAt, timeZone)}
        hint={`${timeZone} time.`}
        required
      />
      {parameter && <Input {...parameter} name="parameter" type="number" hint="Leave it empty for the usual value." />}
    </>
  );
}
