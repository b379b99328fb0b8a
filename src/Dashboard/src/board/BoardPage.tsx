import { useState } from 'preact/hooks';
import { roomName } from '../alerts/kinds';
import type { Person } from '../api/people';
import { alertsBySubject } from '../live/alerts';
import { people, wardName, wards } from '../live/people';
import { useWatch } from '../live/watch';
import { isAdmin, simulated } from '../session/session';
import { count, dotted, folded } from '../text/words';
import { Empty, PageHead } from '../ui/layout';
import { usePageTitle } from '../ui/pageTitle';
import { preference } from '../ui/preference';
import { DemoControls } from './DemoControls';
import { FirstSteps } from './FirstSteps';
import { inBoardOrder } from './order';
import { Tile } from './Tile';

const chosenWard = preference('ward');

function chooseWard(id: string) {
  chosenWard.value = id;
}

/** Empty for all wards, also when the remembered one is gone or is the only one. */
function shownWard() {
  const canBeChosen = wards.value.length > 1 && wardName(chosenWard.value);
  return canBeChosen ? chosenWard.value : '';
}

function matching(everyone: Person[], ward: string, search: string) {
  const wanted = folded(search.trim());
  const inWard = ward ? everyone.filter((person) => person.ward === ward) : everyone;
  return inWard.filter((person) => {
    const words = [person.name, roomName(person.room ?? ''), person.id].join('\n');
    return folded(words).includes(wanted);
  });
}

function tallyOf(shown: Person[], everyone: Person[]) {
  const total = count(everyone.length, 'person', 'people');
  const listed = shown.length === everyone.length ? total : `${shown.length} of ${total}`;
  const alerted = shown.filter(({ id }) => alertsBySubject.value.has(id)).length;
  return dotted([listed, alerted > 0 && `${alerted} with an alert`]);
}

function whyEmpty(everyone: Person[] | null) {
  if (!everyone) {
    return 'Loading…';
  }
  if (everyone.length > 0) {
    return 'Nobody matches.';
  }
  return 'Nobody is in your wards. An administrator assigns them.';
}

export function BoardPage() {
  usePageTitle('Ward board');
  const [search, setSearch] = useState('');
  const everyone = people.value;
  const alerts = alertsBySubject.value;
  const ward = shownWard();
  const shown = inBoardOrder(matching(everyone ?? [], ward, search), alerts);
  useWatch(shown.map(({ id }) => id));

  if (everyone?.length === 0 && isAdmin.value) {
    return <FirstSteps />;
  }
  return (
    <>
      <PageHead title={wardName(ward) ?? 'Ward board'} about={everyone && tallyOf(shown, everyone)}>
        <Filters ward={ward} search={search} onSearch={setSearch} />
      </PageHead>
      {simulated.value && <DemoControls />}
      <ul class="board">
        {shown.map((person) => (
          <Tile key={person.id} person={person} alerts={alerts.get(person.id)} />
        ))}
      </ul>
      {shown.length === 0 && <Empty>{whyEmpty(everyone)}</Empty>}
    </>
  );
}

function Filters({ ward, search, onSearch }: { ward: string; search: string; onSearch: (text: string) => void }) {
  return (
    <div class="board-filters">
      <input
        type="search"
        aria-label="Search"
        placeholder="Name or room"
        value={search}
        onInput={(event) => onSearch(event.currentTarget.value)}
      />
      {wards.value.length > 1 && (
        <select aria-label="Ward" value={ward} onChange={(event) => chooseWard(event.currentTarget.value)}>
          <option value="">All wards</option>
          {wards.value.map(({ id, name }) => (
            <option value={id}>{name}</option>
          ))}
        </select>
      )}
    </div>
  );
}
