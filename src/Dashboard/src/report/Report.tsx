import { Download, Printer } from 'lucide';
import { useState } from 'preact/hooks';
import { address, get, getAll } from '../api/client';
import type { Figure, Summary } from '../api/history';
import { routeOf } from '../api/people';
import { useLoad } from '../api/useLoad';
import { roughlyNow } from '../live/clock';
import type { SectionProps } from '../person/section';
import { simulated, user } from '../session/session';
import { addDays, dateOf, dayName, fullDate, longDayName } from '../text/time';
import { count, inWords } from '../text/words';
import { DayPicker } from '../timeline/DayPicker';
import { Action } from '../ui/Action';
import { Icon } from '../ui/Icon';
import { Card, Loaded, Notice, Stat } from '../ui/layout';
import { Table } from '../ui/Table';
import { changeOf, sentencesOf, timeOf } from './sentences';
import { PostureWeek, StepsWeek } from './WeekCharts';

const mondayOf = (date: string) => addDays(date, -((new Date(date).getUTCDay() + 6) % 7));
const whole = (amount: number) => Math.round(amount).toLocaleString('en-GB');

const FIGURES: [Figure, string, (amount: number) => string][] = [
  ['steps', 'Steps', whole],
  ['walkingSeconds', 'Walking', timeOf],
  ['sittingSeconds', 'Sitting', timeOf],
  ['lyingSeconds', 'Lying', timeOf],
  ['sitToStands', 'Sit to stand', whole],
];

export function Report({ person }: SectionProps) {
  const today = dateOf(roughlyNow.value, person.timeZone);
  // On a Monday the new week has no finished day to tell of.
  const [from, setFrom] = useState(mondayOf(addDays(today, -1)));
  const dates = { from, to: addDays(from, 6) };
  const load = useLoad(
    () =>
      Promise.all([
        get<Summary>(routeOf(person.id, '/summary'), { date: from, period: 'week' }),
        getAll<Summary>(routeOf(person.id, '/summaries'), dates),
      ]),
    [person.id, from],
  );

  return (
    <article class="report stack">
      <Card
        title="Weekly report"
        about={`${longDayName(dates.from)} to ${longDayName(dates.to)}${dates.to >= today ? ', so far' : ''}${simulated.value ? ' · Simulated data' : ''}`}
        actions={
          <>
            <DayPicker date={from} latest={today} unit="week" onChange={(date) => setFrom(mondayOf(date))} />
            <a class="button" href={address(routeOf(person.id, '/summaries.csv'), dates)} download>
              <Icon of={Download} /> CSV
            </a>
            <Action class="primary" icon={Printer} run={() => print()}>
              Print
            </Action>
          </>
        }
      >
        {person.coverage?.falls === false && <Notice tone="warning">The sensors that this person wears now do not detect falls.</Notice>}
        <Loaded from={load}>
          {([week, days]) => (
            <ul class="sentences">
              {sentencesOf(week, days).map((sentence) => (
                <li>{sentence}</li>
              ))}
            </ul>
          )}
        </Loaded>
      </Card>
      {load.data && <Figures week={load.data[0]} days={load.data[1]} />}
      <small>
        Estimated from body-worn sensors; not a diagnosis. Days are in {person.timeZone} time. {user.value?.organization},{' '}
        {fullDate(roughlyNow.value)}.
      </small>
    </article>
  );
}

function Figures({ week: { comparison }, days }: { week: Summary; days: Summary[] }) {
  const measured = (show: (day: Summary) => string | number) => (day: Summary) => (day.wearSeconds > 0 ? show(day) : '–');
  const usual = comparison.baselineDays
    ? `“Usual” is the mean of ${count(comparison.baselineDays, 'such day')} in the four weeks before.`
    : '';
  return (
    <>
      {comparison.days > 0 && (
        <Card title="An average day" about={`From ${count(comparison.days, 'finished day')} with at least four hours of wear. ${usual}`}>
          <dl class="stats">
            {FIGURES.map(([figure, name, show]) => (
              <Stat
                name={name}
                value={show(comparison[figure].perDay ?? 0)}
                note={inWords(changeOf(comparison[figure]) ?? 'nothing to compare with')}
              />
            ))}
          </dl>
        </Card>
      )}
      <div class="columns">
        <Card title="Time in each posture">
          <PostureWeek days={days} />
        </Card>
        <Card title="Steps">
          <StepsWeek days={days} />
        </Card>
      </div>
      <Card title="Day by day">
        <Table
          rows={days.filter((day) => day.futureSeconds < day.daySeconds)}
          keyOf={(day) => day.date}
          empty="No days."
          columns={{
            Day: (day) => <time>{dayName(day.date)}</time>,
            Walking: measured((day) => timeOf(day.walkingSeconds)),
            Walks: measured((day) => day.walkingBouts),
            'Sit to stand': measured((day) => day.sitToStands),
            'Longest still': measured((day) => timeOf(day.longestStillSeconds)),
            Turns: measured((day) => `${day.turns}${day.overdueTurns ? ` (${day.overdueTurns} overdue)` : ''}`),
            Falls: (day) => (day.wearSeconds > 0 || day.falls > 0 ? day.falls : '–'),
            Worn: measured((day) => timeOf(day.wearSeconds)),
            'No data': (day) => timeOf(day.noDataSeconds - day.futureSeconds),
          }}
        />
      </Card>
    </>
  );
}
