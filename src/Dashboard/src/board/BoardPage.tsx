import { useState } from 'preact/hooks';
import { roomName } from '../alerts/kinds';
import type { Alert } from '../api/alerts';
import type { Person } from '../api/people';
import { alertsBySubject, urgencyOf } from '../live/alerts';
import { people, wardName, wards } from '../live/people';
import { useWatch } from '../live/watch';
import { isAdmin, simulated } from '../session/session';
import { count, folded, naturalOrder } from '../text/words';
import { Empty, PageHead, usePageTitle } from '../ui/layout';
import { preference } from '../ui/preference';
import { DemoControls } from './DemoControls';
import { FirstSteps } from './FirstSteps';
import { Tile } from './Tile';

const chosenWard = preference('ward');

/** The smaller, the sooner: the most urgent alert decides, and one that nobody has answered comes first. */
const needOf = (alerts: Alert[] = []) => Math.min(99, ...alerts.map((alert) => urgencyOf(alert) * 2 + Number(alert.state !== 'open')));

const byRoom = (a: Person, b: Person) =>
  Number(!a.room) - Number(!b.room) || naturalOrder(a.room ?? '', b.room ?? '') || naturalOrder(a.name, b.name);

export function BoardPage() {
  usePageTitle('Ward board');
  const [search, setSearch] = useState('');
  const [everyone, alerts] = [people.value, alertsBySubject.value];
  const ward = wards.value.length > 1 && wardName(chosenWard.value) ? chosenWard.value : '';
  const wanted = folded(search.trim());
  const shown = (everyone ?? [])
    .filter(
      (person) =>
        (!ward || person.ward === ward) && folded(`${person.name}\n${roomName(person.room ?? '')}\n${person.id}`).includes(wanted),
    )
    .sort((a, b) => needOf(alerts.get(a.id)) - needOf(alerts.get(b.id)) || byRoom(a, b));
  useWatch(shown.map(({ id }) => id));

  if (everyone?.length === 0 && isAdmin.value) return <FirstSteps />;
  const total = count(everyone?.length ?? 0, 'person', 'people');
  const alerted = shown.filter(({ id }) => alerts.has(id)).length;
  const about = `${shown.length === everyone?.length ? total : `${shown.length} of ${total}`}${alerted ? ` · ${alerted} with an alert` : ''}`;
  return (
    <>
      <PageHead title={wardName(ward) ?? 'Ward board'} about={everyone && about}>
        <div class="board-filters">
          <input
            type="search"
            aria-label="Search"
            placeholder="Name or room"
            value={search}
            onInput={(event) => setSearch(event.currentTarget.value)}
          />
          {wards.value.length > 1 && (
            <select aria-label="Ward" value={ward} onChange={(event) => (chosenWard.value = event.currentTarget.value)}>
              <option value="">All wards</option>
              {wards.value.map(({ id, name }) => (
                <option value={id}>{name}</option>
              ))}
            </select>
          )}
        </div>
      </PageHead>
      {simulated.value && <DemoControls />}
      <ul class="board">
        {shown.map((person) => (
          <Tile key={person.id} person={person} alerts={alerts.get(person.id)} />
        ))}
      </ul>
      {shown.length === 0 && (
        <Empty>
          {!everyone ? 'Loading…' : everyone.length ? 'Nobody matches.' : 'Nobody is in your wards. An administrator assigns them.'}
        </Empty>
      )}
    </>
  );
}
