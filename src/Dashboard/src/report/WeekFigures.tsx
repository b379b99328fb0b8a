import { missingSeconds, wasWorn, type Figure, type Summary } from '../api/history';
import { dayName, durationOfSeconds } from '../text/time';
import { count, inWords, NO_VALUE, withCommas } from '../text/words';
import { Card, Stat } from '../ui/layout';
import { Table } from '../ui/Table';
import { changeOf } from './sentences';
import { PostureWeek, StepsWeek } from './WeekCharts';

const whole = (amount: number) => withCommas(Math.round(amount));

const FIGURES: { figure: Figure; name: string; show: (amount: number) => string }[] = [
  { figure: 'steps', name: 'Steps', show: whole },
  { figure: 'walkingSeconds', name: 'Walking', show: durationOfSeconds },
  { figure: 'sittingSeconds', name: 'Sitting', show: durationOfSeconds },
  { figure: 'lyingSeconds', name: 'Lying', show: durationOfSeconds },
  { figure: 'sitToStands', name: 'Sit to stand', show: whole },
];

export function WeekFigures({ week, days }: { week: Summary; days: Summary[] }) {
  return (
    <>
      {week.comparison.days > 0 && <AverageDay week={week} />}
      <div class="columns">
        <Card title="Time in each posture">
          <PostureWeek days={days} />
        </Card>
        <Card title="Steps">
          <StepsWeek days={days} />
        </Card>
      </div>
      <DayByDay days={days} />
    </>
  );
}

function AverageDay({ week: { comparison } }: { week: Summary }) {
  const basis = `From ${count(comparison.days, 'finished day')} with at least four hours of wear.`;
  const usual = comparison.baselineDays
    ? `“Usual” is the mean of ${count(comparison.baselineDays, 'such day')} in the four weeks before.`
    : '';
  return (
    <Card title="An average day" about={`${basis} ${usual}`}>
      <dl class="stats">
        {FIGURES.map(({ figure, name, show }) => {
          const trend = comparison[figure];
          const change = changeOf(trend) ?? 'nothing to compare with';
          return <Stat name={name} value={show(trend.perDay ?? 0)} note={inWords(change)} />;
        })}
      </dl>
    </Card>
  );
}

/** A day without wear has no figures, which is not the same as figures of zero. */
function ifWorn(show: (day: Summary) => string | number) {
  return (day: Summary) => (wasWorn(day) ? show(day) : NO_VALUE);
}

const turnsOf = (day: Summary) => (day.overdueTurns ? `${day.turns} (${day.overdueTurns} overdue)` : day.turns);
const fallsOf = (day: Summary) => (wasWorn(day) || day.falls > 0 ? day.falls : NO_VALUE);
const hasBegun = (day: Summary) => day.futureSeconds < day.daySeconds;

function DayByDay({ days }: { days: Summary[] }) {
  return (
    <Card title="Day by day">
      <Table
        rows={days.filter(hasBegun)}
        keyOf={(day) => day.date}
        empty="No days."
        columns={{
          Day: (day) => <time>{dayName(day.date)}</time>,
          Walking: ifWorn((day) => durationOfSeconds(day.walkingSeconds)),
          Walks: ifWorn((day) => day.walkingBouts),
          'Sit to stand': ifWorn((day) => day.sitToStands),
          'Longest still': ifWorn((day) => durationOfSeconds(day.longestStillSeconds)),
          Turns: ifWorn(turnsOf),
          Falls: fallsOf,
          Worn: ifWorn((day) => durationOfSeconds(day.wearSeconds)),
          'No data': (day) => durationOfSeconds(missingSeconds(day)),
        }}
      />
    </Card>
  );
}
