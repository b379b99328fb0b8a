import { Smartphone } from 'lucide';
import { encode } from 'uqr';
import { post } from '../api/client';
import { routeOf, type Person } from '../api/people';
import { linkTo, type Pass } from '../phone/pass';
import { dateAndTime } from '../text/time';
import { Copyable } from '../ui/Copyable';
import { FormButton } from '../ui/Dialog';
import { Select } from '../ui/fields';
import type { Entries } from '../ui/Form';
import { Notice } from '../ui/layout';

const LOOPBACK = /^(localhost|127(\.\d+){3}|\[::1\])$/;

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
      {(location.protocol !== 'https:' || LOOPBACK.test(location.hostname)) && (
        <Notice tone="warning">
          A phone shares its motion only with an HTTPS address that it can reach, and {location.origin} is not one. Give the service a
          certificate, and open this page at that address.
        </Notice>
      )}
      <Select
        label="Worn on"
        name="placement"
        options={[
          ['waist', 'Waist: on the belt, detects falls'],
          ['thigh', 'Thigh: in a trouser pocket, no fall detection'],
        ]}
      />
      <Select
        label="For"
        name="hours"
        initial="12"
        options={[
          ['1', '1 hour'],
          ['12', '12 hours'],
          ['24', '1 day'],
          ['168', '1 week'],
        ]}
      />
    </FormButton>
  );
}

function QrCode({ text }: { text: string }) {
  const { size, data } = encode(text, { border: 4, ecc: 'M' });
  const path = data.flatMap((row, y) => row.map((dark, x) => (dark ? `M${x} ${y}h1v1h-1z` : ''))).join('');
  return (
    <svg class="qr" viewBox={`0 0 ${size} ${size}`} shape-rendering="crispEdges" role="img" aria-label="QR code of the link below">
      <path d={path} />
    </svg>
  );
}
