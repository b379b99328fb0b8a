import { Play } from 'lucide';
import { useEffect, useState } from 'preact/hooks';
import { getAll, post } from '../api/client';
import { routeOf, type Person } from '../api/people';
import { useLoad } from '../api/useLoad';
import type { SectionProps } from '../person/section';
import { dateAndTime } from '../text/time';
import { inWords } from '../text/words';
import { serviceNow } from '../time/clock';
import { minus, type Iso, type ServiceTime } from '../time/moments';
import { DAY, SECOND } from '../time/units';
import { Entries } from '../ui/Entries';
import { Check, Choices, DateTimeInput, Input } from '../ui/fields';
import { FormButton } from '../ui/FormButton';
import { Badge, Card } from '../ui/layout';
import { LoadedTable } from '../ui/Table';

interface Job {
  id: string;
  kind: keyof typeof KINDS;
  decoder: string;
  state: 'queued' | 'running' | 'done' | 'failed';
  result: string | null;
  modelVersion: number | null;
  createdAt: Iso<ServiceTime>;
}

const KINDS = {
  train: { name: 'Train from labels', hint: 'Fits the decoder to the labelled stretches, as a new model version.' },
  self_calibrate: { name: 'Self-calibrate', hint: 'Adapts the multi-modal HMM without labels, as a new model version.' },
  decode: { name: 'Decode again', hint: 'Decodes the stored signal with hindsight, and replaces that part of the history.' },
};

const TONES = { done: 'good', failed: 'bad', queued: '', running: '' };
const POLL_EVERY = 2 * SECOND;

/** The one parameter of the decoders that have one. */
const PARAMETERS: Record<string, { label: string; min: number; max?: number }> = {
  'multimodal-hmm': { label: 'Observation length M', min: 9, max: 15 },
  threshold: { label: 'Threshold group', min: 1, max: 8 },
  wavelet: { label: 'Nearest neighbours k', min: 0 },
};

const isUnfinished = (job: Job) => job.state === 'queued' || job.state === 'running';
const suits = (kind: string, decoder: string) => kind !== 'self_calibrate' || decoder === 'multimodal-hmm';

/** Follows the jobs while any is unfinished, and reports when the last one ends. */
function useJobs(route: string, onFinished: () => void) {
  const [busy, setBusy] = useState(false);
  const jobs = useLoad(() => getAll<Job>(route), [route], { everyMs: busy ? POLL_EVERY : undefined });
  useEffect(() => {
    const working = jobs.data?.some(isUnfinished) ?? false;
    if (busy && !working) {
      onFinished();
    }
    setBusy(working);
  }, [jobs.data]);

  function noteStarted() {
    setBusy(true);
    jobs.reload();
  }

  return { jobs, noteStarted };
}

export function Jobs({ person, reload }: SectionProps) {
  const route = routeOf(person.id, '/jobs');
  const { jobs, noteStarted } = useJobs(route, reload);

  async function start(form: Entries) {
    const from = form.moment('from', person.timeZone);
    const to = form.moment('to', person.timeZone);
    const parameter = form.optional('parameter') ? form.number('parameter') : undefined;
    await post(route, { kind: form.text('kind'), from, to, parameter });
    noteStarted();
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
              {KINDS[job.kind].name}
              <small>{job.decoder}</small>
            </>
          ),
          Started: (job) => <time>{dateAndTime(job.createdAt, person.timeZone)}</time>,
          State: (job) => <Badge tone={TONES[job.state]}>{inWords(job.state)}</Badge>,
          Result: (job) => job.result,
          Model: (job) => job.modelVersion && `Version ${job.modelVersion}`,
        }}
      />
    </Card>
  );
}

function JobFields({ person: { decoder, timeZone } }: { person: Person }) {
  const [openedAt] = useState(serviceNow);
  const kinds = Object.entries(KINDS).filter(([kind]) => suits(kind, decoder));
  const parameter = PARAMETERS[decoder];
  return (
    <>
      <Choices legend="Job">
        {kinds.map(([kind, { name, hint }]) => (
          <Check type="radio" name="kind" value={kind} label={name} hint={hint} initial={kind === 'train'} />
        ))}
      </Choices>
      <DateTimeInput label="From" name="from" initial={minus(openedAt, DAY)} zone={timeZone} />
      <DateTimeInput label="To" name="to" initial={openedAt} zone={timeZone} hint={`${timeZone} time.`} />
      {parameter && <Input {...parameter} name="parameter" type="number" hint="Leave it empty for the usual value." />}
    </>
  );
}
