import { Download } from 'lucide';
import { useState } from 'preact/hooks';
import type { AlertStatistics } from '../api/alerts';
import { address, get } from '../api/client';
import { useLoad } from '../api/useLoad';
import { alertsVersion } from '../live/alerts';
import { roughlyNow } from '../live/clock';
import { wardOptions, wards } from '../live/people';
import { addDays, dateOf, duration, SECOND, startOfDay } from '../text/time';
import { percent } from '../text/words';
import { Select } from '../ui/fields';
import { Icon } from '../ui/Icon';
import { Loaded, PageHead, Stat, usePageTitle } from '../ui/layout';
import { AlertTable } from './AlertTable';
import { KINDS } from './kinds';

export function AlertLogPage() {
  usePageTitle('Alert log');
  const [filter, setFilter] = useState({ days: '7', kind: '', state: '', ward: '' });
  const set = (name: keyof typeof filter) => (value: string) => setFilter({ ...filter, [name]: value });
  const { days, ...chosen } = filter;
  const query = { ...chosen, from: days && startOfDay(addDays(dateOf(roughlyNow.value), 1 - Number(days))) };
  const statistics = useLoad(() => get<AlertStatistics>('/alerts/statistics', query), [JSON.stringify(query)], {
    version: alertsVersion.value,
  });
  return (
    <>
      <PageHead title="Alert log">
        <a class="button" href={address('/alerts.csv', query)} download>
          <Icon of={Download} /> CSV
        </a>
      </PageHead>
      <div class="filters">
        <Select
          label="Period"
          initial={days}
          onChange={set('days')}
          options={[
            ['1', 'Today'],
            ['7', 'Last 7 days'],
            ['30', 'Last 30 days'],
            ['', 'All time'],
          ]}
        />
        <Select
          label="Kind"
          onChange={set('kind')}
          options={[['', 'All kinds'], ...Object.entries(KINDS).map(([kind, { name }]) => [kind, name] as const)]}
        />
        <Select
          label="State"
          onChange={set('state')}
          options={[
            ['', 'Any state'],
            ['open,acknowledged', 'Not resolved'],
            ['open', 'Not acknowledged'],
            ['resolved', 'Resolved'],
          ]}
        />
        {wards.value.length > 1 && <Select label="Ward" onChange={set('ward')} options={[['', 'All wards'], ...wardOptions.value]} />}
      </div>
      <Loaded from={statistics}>{(found) => <Statistics of={found} />}</Loaded>
      <div class="card">
        <AlertTable query={query} />
      </div>
    </>
  );
}

function Statistics({ of: found }: { of: AlertStatistics }) {
  const judged = found.confirmed + found.falseAlarms;
  const time = (seconds: number | null) => (seconds === null ? '–' : duration(seconds * SECOND));
  return (
    <dl class="stats">
      <Stat name="Alerts" value={String(found.total)} note={`${found.acknowledged} acknowledged`} />
      <Stat name="Time to acknowledge" value={time(found.medianSecondsToAcknowledge)} note="median" />
      <Stat name="Nine in ten within" value={time(found.p90SecondsToAcknowledge)} note="of those acknowledged" />
      <Stat
        name="False alarms"
        value={judged ? percent(found.falseAlarms / judged) : '–'}
        note={`${found.falseAlarms} of ${judged} with an outcome`}
      />
    </dl>
  );
}
