import { Smartphone } from 'lucide';
import { post } from '../api/client';
import { routeOf, type Person } from '../api/people';
import { linkTo, type Pass } from '../phone/pass';
import { dateAndTime } from '../text/time';
import { Copyable } from '../ui/Copyable';
import { Entries } from '../ui/Entries';
import { Select, type Options } from '../ui/fields';
import { FormButton } from '../ui/FormButton';
import { Notice } from '../ui/layout';
import { QrCode } from '../ui/QrCode';

const LOOPBACK = /^(localhost|127(\.\d+){3}|\[::1\])$/;

const PLACEMENTS: Options = [
  ['waist', 'Waist: on the belt, detects falls'],
  ['thigh', 'Thigh: in a trouser pocket, no fall detection'],
];

const LIFETIMES_IN_HOURS: Options = [
  ['1', '1 hour'],
  ['12', '12 hours'],
  ['24', '1 day'],
  ['168', '1 week'],
];

const phonesCanUseThisAddress = () => location.protocol === 'https:' && !LOOPBACK.test(location.hostname);

export function PhoneLink({ person, primary }: { person: Person; primary?: boolean }) {
  async function issue(form: Entries) {
    const pass = await post<Pass>(routeOf(person.id, '/phone'), { placement: form.text('placement'), hours: form.number('hours') });
    const link = linkTo(pass);
    return (
      <>
        <p>
          Scan this with the phone’s camera. It can send for {person.name} until {dateAndTime(pass.expiresAt)}, and can read nothing.
        </p>
        <QrCode text={link} />
        <Copyable name="link" text={link} />
      </>
    );
  }

  return (
    <FormButton
      title="Use a phone as the sensor"
      text="Use a phone"
      icon={Smartphone}
      class={primary ? 'primary' : ''}
      submit="Show the QR code"
      onSubmit={issue}
    >
      {!phonesCanUseThisAddress() && (
        <Notice tone="warning">
          A phone shares its motion only with an HTTPS address that it can reach, and {location.origin} is not one. Give the service a
          certificate, and open this page at that address.
        </Notice>
      )}
      <Select label="Worn on" name="placement" options={PLACEMENTS} />
      <Select label="For" name="hours" initial="12" options={LIFETIMES_IN_HOURS} />
    </FormButton>
  );
}
