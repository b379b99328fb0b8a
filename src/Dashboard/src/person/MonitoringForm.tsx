import type { ComponentChildren } from 'preact';
import { useState } from 'preact/hooks';
import { patch } from '../api/client';
import { routeOf, type Hours, type Monitoring } from '../api/people';
import { DAY, MINUTE, SECOND } from '../time/units';
import { Entries } from '../ui/Entries';
import { Check, Input } from '../ui/fields';
import { Form } from '../ui/Form';
import { Card } from '../ui/layout';
import { toast } from '../ui/toasts';
import type { SectionProps } from './section';

const ALL_DAY: Hours = { from: '00:00', to: '00:00' };
const MINUTES_A_DAY = DAY / MINUTE;
const SECONDS_A_DAY = DAY / SECOND;

// What a rule offers when it is switched on.
const NIGHT: Hours = { from: '22:00', to: '06:00' };
const DAYTIME: Hours = { from: '08:00', to: '20:00' };
const OFFERED_MINUTES = 120;

const NUMBER = { type: 'number', step: 'any', required: true } as const;

/** A rule that is switched off has no fields in the form. */
function settingsOf(form: Entries): Monitoring {
  function hours(name: string): Hours | null {
    if (!form.has(`${name}From`)) {
      return null;
    }
    return { from: form.text(`${name}From`), to: form.text(`${name}To`) };
  }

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
  async function save(form: Entries) {
    await patch(routeOf(person.id), { monitoring: settingsOf(form) });
    toast('The settings are saved.');
    reload();
  }

  return (
    // A colleague's change redraws the form, so that saving cannot quietly undo it.
    <Form key={JSON.stringify(person.monitoring)} submit="Save settings" onSubmit={save}>
      <div class="columns">
        <CareAlerts settings={person.monitoring} zone={person.timeZone} />
        <AlwaysOn settings={person.monitoring} />
      </div>
    </Form>
  );
}

function inactivityHoursOf(settings: Monitoring): Hours {
  if (settings.inactivityHours) {
    return settings.inactivityHours;
  }
  return settings.inactivityMinutes ? ALL_DAY : DAYTIME;
}

function CareAlerts({ settings, zone }: { settings: Monitoring; zone: string }) {
  const { bedExit, turnEveryMinutes, inactivityMinutes } = settings;
  const minutes = { ...NUMBER, min: 1, max: MINUTES_A_DAY };
  return (
    <Card title="Care alerts" about="Falls always raise the alarm. Switch on what else this person needs.">
      <Rule label="Bed exit" hint="They rise after lying, within these hours." on={bedExit !== null}>
        <HoursFields name="bedExit" hours={bedExit ?? NIGHT} />
      </Rule>
      <Rule label="Turning" hint="They have not been turned for this long. A warning comes ahead of time." on={turnEveryMinutes !== null}>
        <Input {...minutes} label="Turn every (minutes)" name="turn" initial={turnEveryMinutes ?? OFFERED_MINUTES} />
      </Rule>
      <Rule label="No movement" hint="They keep still for this long, within these hours." on={inactivityMinutes !== null}>
        <Input {...minutes} label="Still for (minutes)" name="inactivity" initial={inactivityMinutes ?? OFFERED_MINUTES} />
        <HoursFields name="inactivity" hours={inactivityHoursOf(settings)} />
      </Rule>
      <p class="muted">Hours are in {zone} time. The same time twice means all day.</p>
    </Card>
  );
}

function AlwaysOn({ settings }: { settings: Monitoring }) {
  const { longLieMinutes, noDataSeconds, notWornMinutes, lowBatteryLevel } = settings;
  // Rounded, because 0.07 * 100 is 7.000000000000001.
  const batteryPercent = Number((lowBatteryLevel * 100).toFixed(2));
  return (
    <Card title="Always on">
      <Input {...NUMBER} label="Still down after a fall (minutes)" name="longLie" min={0.1} max={60} initial={longLieMinutes} />
      <Input {...NUMBER} label="No data, or a silent sensor (seconds)" name="noData" min={10} max={SECONDS_A_DAY} initial={noDataSeconds} />
      <Input {...NUMBER} label="Sensor not worn (minutes)" name="notWorn" min={0} max={MINUTES_A_DAY} initial={notWornMinutes} />
      <Input {...NUMBER} label="Battery low (percent)" name="battery" min={0} max={90} initial={batteryPercent} />
    </Card>
  );
}

function Rule({ label, hint, on, children }: { label: string; hint: string; on: boolean; children: ComponentChildren }) {
  const [shown, setShown] = useState(on);
  return (
    <fieldset aria-label={label}>
      <Check label={label} hint={hint} initial={on} onChange={setShown} />
      {shown && <div class="fields indented">{children}</div>}
    </fieldset>
  );
}

const withoutSeconds = (time: string) => time.slice(0, 'HH:MM'.length);

function HoursFields({ name, hours }: { name: string; hours: Hours }) {
  return (
    <>
      <Input label="From" name={`${name}From`} type="time" initial={withoutSeconds(hours.from)} required />
      <Input label="To" name={`${name}To`} type="time" initial={withoutSeconds(hours.to)} required />
    </>
  );
}
