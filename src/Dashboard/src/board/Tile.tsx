import { kindOf, roomName, titleOf, toneOf } from '../alerts/kinds';
import type { Alert } from '../api/alerts';
import { pageOf, type Person } from '../api/people';
import { clockTime } from '../text/time';
import { Icon } from '../ui/Icon';
import { Health } from './Health';
import { Now } from './Now';

export function Tile({ person, alerts }: { person: Person; alerts?: Alert[] }) {
  const [first] = alerts ?? [];
  return (
    <li>
      <a class={first ? `tile alerted ${toneOf(first)}` : 'tile'} href={pageOf(person.id)}>
        {alerts?.map((alert) => (
          <p key={alert.id} class={`flag ${toneOf(alert)} ${alert.state}`}>
            <Icon of={kindOf(alert).icon} /> {titleOf(alert)}{' '}
            <span>{alert.state === 'open' ? clockTime(alert.at) : `Seen by ${alert.acknowledgedBy}`}</span>
          </p>
        ))}
        <div class="who">
          <h2>{person.name}</h2> {person.room && <span>{roomName(person.room)}</span>}
        </div>
        <Now id={person.id} />
        <Health person={person} />
      </a>
    </li>
  );
}
