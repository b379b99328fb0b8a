import type { ComponentChildren } from 'preact';
import { useState } from 'preact/hooks';
import { patch } from '../api/client';
import { routeOf, type Hours, type Monitoring } from '../api/people';
import { Check, Input } from '../ui/fields';
import { Form, type Entries } from '../ui/Form';
import { Card } from '../ui/layout';
import { toast } from '../ui/toasts';
import type { SectionProps } from './section';

function settingsOf(form: Entries): Monitoring {
  const hours = (name: string) => (form.has(`${name}From`) ? { from: form.text(`${name}From`), to: form.text(`${name}To`) } : null);
  const number = (name: string) => (form.has(name) ? form.number(name) : null);
  return {
    longLieMinutes: form.number('longLie'),
    noDataSeconds: form.number('noData'),
    notWornMinutes: form.number('notWorn'),
    lowBatteryLevel: form.number('battery') / 100,
    bedExit: hours('bedExit'),
    turnEveryMinutes: number('turn'),
    inactivityMinutes: number('inactivity'),
    inactivityHours: hours('inactivity'),
  };
}

export function MonitoringForm({ person, reload }: SectionProps) {
  const set = person.monitoring;
  async function save(form: Entries) {
    await patch(routeOf(person.id), { monitoring: settingsOf(form) });
    toast('The settings are saved.');
    reload();
  }

  const number = { type: 'number', step: 'any', required: true } as const;
  return (
    // A colleague's change redraws the form, so that saving cannot quietly undo it.
    <Form key={JSON.stringify(set)} submit="Save settings" onSubmit={save}>
      <div class="columns">
        <Card title="Care alerts" about="Falls always raise the alarm. Switch on what else this person needs.">
          <Rule label="Bed exit" hint="They rise after lying, within these hours." on={set.bedExit !== null}>
            <HoursFields name="bedExit" hours={set.bedExit ?? { from: '22:00', to: '06:00' }} />
          </Rule>
          <Rule
            label="Turning"
            hint="They have not been turned for this long. A warning comes ahead of time."
            on={set.turnEveryMinutes !== null}
          >
            <Input {...number} label="Turn every (minutes)" name="turn" min={1} max={1440} initial={set.turnEveryMinutes ?? 120} />
          </Rule>
          <Rule label="No movement" hint="They keep still for this long, within these hours." on={set.inactivityMinutes !== null}>
            <Input {...number} label="Still for (minutes)" name="inactivity" min={1} max={1440} initial={set.inactivityMinutes ?? 120} />
            <HoursFields
              name="inactivity"
              hours={set.inactivityHours ?? (set.inactivityMinutes ? ALL_DAY : { from: '08:00', to: '20:00' })}
            />
          </Rule>
          <p class="muted">Hours are in {person.timeZone} time. The same time twice means all day.</p>
        </Card>
        <Card title="Always on">
          <Input {...number} label="Still down after a fall (minutes)" name="longLie" min={0.1} max={60} initial={set.longLieMinutes} />
          <Input {...number} label="No data, or a silent sensor (seconds)" name="noData" min={10} max={86400} initial={set.noDataSeconds} />
          <Input {...number} label="Sensor not worn (minutes)" name="notWorn" min={0} max={1440} initial={set.notWornMinutes} />
          <Input
            {...number}
            label="Battery low (percent)"
            name="battery"
            min={0}
            max={90}
            initial={+(set.lowBatteryLevel * 100).toFixed(2)}
          />
        </Card>
      </div>
    </Form>
  );
}

const ALL_DAY = { from: '00:00', to: '00:00' };

function Rule({ label, hint, on, children }: { label: string; hint: string; on: boolean; children: ComponentChildren }) {
  const [shown, setShown] = useState(on);
  return (
    <fieldset aria-label={label}>
      <Check label={label} hint={hint} initial={on} onChange={setShown} />
      {shown && <div class="fields indented">{children}</div>}
    </fieldset>
  );
}

function HoursFields({ name, hours }: { name: string; hours: Hours }) {
  return (
    <>
      <Input label="From" name={`${name}From`} type="time" initial={hours.from.slice(0, 5)} required />
      <Input label="To" name={`${name}To`} type="time" initial={hours.to.slice(0, 5)} required />
    </>
  );
}
