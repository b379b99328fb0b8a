import { Ban, Crosshair } from 'lucide';
import { AddGateway } from '../admin/AddGateway';
import { post, remove } from '../api/client';
import { routeOf, type Person } from '../api/people';
import { isAdmin } from '../session/session';
import { FormButton } from '../ui/FormButton';
import { Card, Notice } from '../ui/layout';
import { toast } from '../ui/toasts';
import { PhoneLink } from './PhoneLink';
import type { SectionProps } from './section';
import { SensorList } from './SensorList';

export function Sensors({ person, reload }: SectionProps) {
  return (
    <>
      <SensorList person={person} reload={reload} />
      {!person.dischargedAt && (
        <div class="columns">
          <Calibration person={person} reload={reload} />
          <Connect person={person} />
        </div>
      )}
    </>
  );
}

function Calibration({ person, reload }: SectionProps) {
  async function calibrate() {
    await post(routeOf(person.id, '/calibrate'));
    toast('The sensors are calibrated.');
    reload();
  }

  return (
    <Card title="Calibration" about="Do this after putting sensors on, or when postures look wrong.">
      <div class="row">
        <FormButton title="Calibrate the sensors" text="Calibrate…" icon={Crosshair} submit="They are standing still" onSubmit={calibrate}>
          <p>Have {person.name} stand upright and still, arms down, for five seconds. Confirm while they still stand.</p>
          <Notice tone="warning">Never calibrate somebody who sits or lies: postures would be wrong, and falls could be missed.</Notice>
        </FormButton>
      </div>
    </Card>
  );
}

function Connect({ person }: { person: Person }) {
  const revoke = () => remove(routeOf(person.id, '/phone')).then(() => toast('No phone can send for this person any more.'));
  const hasPhone = person.nodes.some(({ node }) => node === 'phone');
  return (
    <Card title="Connect" about="A phone’s link sends only for this person, and expires.">
      <div class="row">
        <PhoneLink person={person} />
        {hasPhone && (
          <FormButton title="Disconnect phones" text="Disconnect phones" icon={Ban} submit="Disconnect" danger onSubmit={revoke}>
            <p>Every phone link for this person stops working at once.</p>
          </FormButton>
        )}
        {isAdmin.value && <AddGateway subject={person.id} />}
      </div>
    </Card>
  );
}
