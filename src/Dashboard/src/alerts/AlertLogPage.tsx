import { useState } from 'preact/hooks';
import type { AlertStatistics } from '../api/alerts';
import { get } from '../api/client';
import { useLoad } from '../api/useLoad';
import { alertsVersion } from '../live/alerts';
import { wardOptions, wards } from '../live/people';
import { durationOfSeconds } from '../text/time';
import { NO_VALUE, percent } from '../text/words';
import { addDays, dateOf, startOfDay } from '../time/calendar';
import { roughlyNow } from '../time/clock';
import { DownloadLink } from '../ui/DownloadLink';
import { Select, type Options } from '../ui/fields';
import { PageHead, Stat } from '../ui/layout';
import { Loaded } from '../ui/Loaded';
import { usePageTitle } from '../ui/pageTitle';
import { AlertTable } from './AlertTable';
import { KINDS } from './kinds';

const PERIODS_IN_DAYS: Options = [
  ['1', 'Today'],
  ['7', 'Last 7 days'],
  ['30', 'Last 30 days'],
  ['', 'All time'],
];

const KIND_OPTIONS: Options = [['', 'All kinds'], ...Object.entries(KINDS).map(([kind, { name }]) => [kind, name] as const)];

const STATES: Options = [
  ['', 'Any state'],
  ['open,acknowledged', 'Not resolved'],
  ['open', 'Not acknowledged'],
  ['resolved', 'Resolved'],
];

/** Today counts as one of the days. */
function startOfLastDays(days: number) {
  const today = dateOf(roughlyNow.value);
  return startOfDay(addDays(today, 1 - days));
}

export function AlertLogPage() {
  usePageTitle('Alert log');
  const [filter, setFilter] = useState({ days: '7', kind: '', state: '', ward: '' });
  const set = (name: keyof typeof filter) => (value: string) => setFilter({ ...filter, [name]: value });
  const { days, ...chosen } = filter;
  const query = { ...chosen, from: days && startOfLastDays(Number(days)) };
  const statistics = useLoad(() => get<AlertStatistics>('/alerts/statistics', query), [JSON.stringify(query)], {
    version: alertsVersion.value,
  });
  return (
    <>
      <PageHead title="Alert log">
        <DownloadLink path="/alerts.csv" query={query}>
          CSV
        </DownloadLink>
      </PageHead>
      <div class="filters">
        <Select label="Period" initial={days} onChange={set('days')} options={PERIODS_IN_DAYS} />
        <Select label="Kind" onChange={set('kind')} options={KIND_OPTIONS} />
        <Select label="State" onChange={set('state')} options={STATES} />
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
  const time = (seconds: number | null) => (seconds === null ? NO_VALUE : durationOfSeconds(seconds));
  return (
    <dl class="stats">
      <Stat name="Alerts" value={String(found.total)} note={`${found.acknowledged} acknowledged`} />
      <Stat name="Time to acknowledge" value={time(found.medianSecondsToAcknowledge)} note="median" />
      <Stat name="Nine in ten within" value={time(found.p90SecondsToAcknowledge)} note="of those acknowledged" />
      <Stat
        name="False alarms"
        value={judged ? percent(found.falseAlarms / judged) : NO_VALUE}
        note={`${found.falseAlarms} of ${judged} with an outcome`}
      />
    </dl>
  );
}
