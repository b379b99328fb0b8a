import { Printer } from 'lucide';
import { useState } from 'preact/hooks';
import { get, getAll } from '../api/client';
import type { Summary } from '../api/history';
import { routeOf } from '../api/people';
import { useLoad } from '../api/useLoad';
import type { SectionProps } from '../person/section';
import { simulated, user } from '../session/session';
import { fullDate, longDayName } from '../text/time';
import { dotted } from '../text/words';
import { addDays, dateOf, mondayOf } from '../time/calendar';
import { roughlyNow } from '../time/clock';
import { DAYS_A_WEEK } from '../time/units';
import { DayPicker } from '../timeline/DayPicker';
import { Action } from '../ui/Action';
import { DownloadLink } from '../ui/DownloadLink';
import { Card, Notice } from '../ui/layout';
import { Loaded } from '../ui/Loaded';
import { sentencesOf } from './sentences';
import { WeekFigures } from './WeekFigures';

interface Dates {
  from: string;
  to: string;
}

async function readWeek(id: string, { from, to }: Dates) {
  const [week, days] = await Promise.all([
    get<Summary>(routeOf(id, '/summary'), { date: from, period: 'week' }),
    getAll<Summary>(routeOf(id, '/summaries'), { from, to }),
  ]);
  return { week, days };
}

function aboutOf({ from, to }: Dates, today: string) {
  let period = `${longDayName(from)} to ${longDayName(to)}`;
  if (to >= today) {
    period += ', so far';
  }
  return dotted([period, simulated.value && 'Simulated data']);
}

export function Report({ person }: SectionProps) {
  const today = dateOf(roughlyNow.value, person.timeZone);
  // On a Monday the new week has no finished day to tell of.
  const [monday, setMonday] = useState(mondayOf(addDays(today, -1)));
  const dates = { from: monday, to: addDays(monday, DAYS_A_WEEK - 1) };
  const load = useLoad(() => readWeek(person.id, dates), [person.id, monday]);
  return (
    <article class="report stack">
      <Card
        title="Weekly report"
        about={aboutOf(dates, today)}
        actions={
          <>
            <DayPicker date={monday} latest={today} unit="week" onChange={(date) => setMonday(mondayOf(date))} />
            <DownloadLink path={routeOf(person.id, '/summaries.csv')} query={dates}>
              CSV
            </DownloadLink>
            <Action class="primary" icon={Printer} run={() => print()}>
              Print
            </Action>
          </>
        }
      >
        {person.coverage?.falls === false && <Notice tone="warning">The sensors that this person wears now do not detect falls.</Notice>}
        <Loaded from={load}>
          {({ week, days }) => (
            <ul class="sentences">
              {sentencesOf(week, days).map((sentence) => (
                <li>{sentence}</li>
              ))}
            </ul>
          )}
        </Loaded>
      </Card>
      {load.data && <WeekFigures week={load.data.week} days={load.data.days} />}
      <small>
        Estimated from body-worn sensors; not a diagnosis. Days are in {person.timeZone} time. {user.value?.organization},{' '}
        {fullDate(roughlyNow.value)}.
      </small>
    </article>
  );
}
