import { Tag } from 'lucide';
import { useState } from 'preact/hooks';
import { post } from '../api/client';
import { routeOf, type Person } from '../api/people';
import { serverNow } from '../live/clock';
import { LABELS, postureName } from '../text/postures';
import { instantOf, iso, MINUTE, wallTime } from '../text/time';
import type { Range } from '../timeline/range';
import { FormButton } from '../ui/Dialog';
import { Input, Select } from '../ui/fields';
import type { Entries } from '../ui/Form';
import { toast } from '../ui/toasts';

const OFFERED = [...LABELS, 'brushing_teeth', 'sitting_legs_moving'];

export function AddLabel({ person, range, onDone }: { person: Person; range?: Range; onDone?: () => void }) {
  async function add(form: Entries) {
    const [start, end] = ['start', 'end'].map((name) => iso(instantOf(form.text(name), person.timeZone)));
    const posture = form.text('posture') || form.text('own').toLowerCase().replaceAll(/\s+/g, '_');
    await post(routeOf(person.id, '/labels'), { start, end, posture });
    toast('The label is saved.');
    onDone?.();
  }

  return (
    <FormButton title="Say what they were doing" text="Label…" icon={Tag} submit="Save label" onSubmit={add}>
      <LabelFields zone={person.timeZone} range={range} />
    </FormButton>
  );
}

function LabelFields({ zone, range }: { zone: string; range?: Range }) {
  const [{ from, to }] = useState(() => ({ from: range?.from ?? serverNow() - MINUTE, to: Math.min(range?.to ?? Infinity, serverNow()) }));
  const [own, setOwn] = useState(false);
  return (
    <>
      <p class="muted">Label only what you saw. A label trains this person’s model; it does not change their history.</p>
      <Input label="From" name="start" type="datetime-local" step={1} initial={wallTime(from, zone)} required />
      <Input label="To" name="end" type="datetime-local" step={1} initial={wallTime(to, zone)} hint={`${zone} time.`} required />
      <Select
        label="They were"
        name="posture"
        initial="sitting"
        onChange={(posture) => setOwn(posture === '')}
        options={[...OFFERED.map((posture) => [posture, postureName(posture)] as const), ['', 'Doing something else…']]}
      />
      {own && (
        <Input label="Activity" name="own" pattern="[A-Za-z][A-Za-z0-9_ ]*" maxLength={40} hint="Letters, digits and spaces." required />
      )}
    </>
  );
}
