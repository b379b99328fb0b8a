import { Tag } from 'lucide';
import { useState } from 'preact/hooks';
import { post } from '../api/client';
import { routeOf, type Person } from '../api/people';
import { LABELS, postureName } from '../text/postures';
import { serviceNow } from '../time/clock';
import { asMeasured, earliest, minus } from '../time/moments';
import { MINUTE } from '../time/units';
import type { Range } from '../timeline/range';
import { Entries } from '../ui/Entries';
import { DateTimeInput, Input, Select, type Options } from '../ui/fields';
import { FormButton } from '../ui/FormButton';
import { toast } from '../ui/toasts';

const OFFERED = [...LABELS, 'brushing_teeth', 'sitting_legs_moving'];

const OWN_ACTIVITY = '';
const ACTIVITIES: Options = [
  ...OFFERED.map((posture) => [posture, postureName(posture)] as const),
  [OWN_ACTIVITY, 'Doing something else…'],
];

/** "Doing dishes" as `doing_dishes`. */
const codeOf = (words: string) => words.toLowerCase().replaceAll(/\s+/g, '_');

/** The part of the zoomed range that has passed, or else the last minute. */
function offeredRange(zoom?: Range): Range {
  const present = asMeasured(serviceNow());
  if (!zoom) {
    return { from: minus(present, MINUTE), to: present };
  }
  return { from: zoom.from, to: earliest(zoom.to, present) };
}

export function AddLabel({ person, range, onDone }: { person: Person; range?: Range; onDone?: () => void }) {
  async function add(form: Entries) {
    const start = form.moment('start', person.timeZone);
    const end = form.moment('end', person.timeZone);
    const chosen = form.text('posture');
    const posture = chosen === OWN_ACTIVITY ? codeOf(form.text('own')) : chosen;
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
  const [{ from, to }] = useState(() => offeredRange(range));
  const [own, setOwn] = useState(false);
  return (
    <>
      <p class="muted">Label only what you saw. A label trains this person’s model; it does not change their history.</p>
      <DateTimeInput label="From" name="start" initial={from} zone={zone} />
      <DateTimeInput label="To" name="end" initial={to} zone={zone} hint={`${zone} time.`} />
      <Select
        label="They were"
        name="posture"
        initial="sitting"
        onChange={(posture) => setOwn(posture === OWN_ACTIVITY)}
        options={ACTIVITIES}
      />
      {own && (
        <Input label="Activity" name="own" pattern="[A-Za-z][A-Za-z0-9_ ]*" maxLength={40} hint="Letters, digits and spaces." required />
      )}
    </>
  );
}
