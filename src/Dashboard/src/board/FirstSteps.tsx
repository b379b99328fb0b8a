import { AddPerson } from '../person/AddPerson';
import { Card, PageHead } from '../ui/layout';

export function FirstSteps() {
  return (
    <>
      <PageHead title="Welcome to BsnCloud" about="Nobody is being monitored yet." />
      <Card title="Three steps to the first live person">
        <ol class="steps">
          <li>
            <div>
              <h3>Add a person</h3>
              <p class="muted">A name and an id are enough.</p>
              <AddPerson />
            </div>
          </li>
          <li>
            <div>
              <h3>Connect a sensor</h3>
              <p class="muted">Their page offers a QR code that makes a phone the sensor, or a key for a gateway.</p>
            </div>
          </li>
          <li>
            <div>
              <h3>Bring in the team</h3>
              <p class="muted">
                Add <a href="/admin/wards">wards</a> and <a href="/admin/staff">caregivers</a>, and send alerts on to a pager with a{' '}
                <a href="/admin/webhooks">webhook</a>.
              </p>
            </div>
          </li>
        </ol>
      </Card>
    </>
  );
}
