import { useEffect, useState } from 'preact/hooks';
import { Entrance } from '../session/Entrance';
import { Toasts } from '../ui/toasts';
import { takePass } from './pass';
import { Sender } from './Sender';

export function PhonePage() {
  const [pass] = useState(takePass);
  // Another person's link may open in the same tab.
  useEffect(() => addEventListener('hashchange', () => location.reload()), []);
  return (
    <Entrance title="Phone as a sensor">
      {pass ? <Sender pass={pass} /> : <p>Scan the QR code on the person’s page, under Sensors, to use this phone.</p>}
      <Toasts />
    </Entrance>
  );
}
