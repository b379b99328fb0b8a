import { ChevronLeft, ChevronRight } from 'lucide';
import { addDays, EARLIEST_DATE } from '../time/calendar';
import { DAYS_A_WEEK } from '../time/units';
import { Action } from '../ui/Action';

interface Props {
  date: string;
  latest: string;
  unit: 'day' | 'week';
  onChange: (date: string) => void;
}

export function DayPicker({ date, latest, unit, onChange }: Props) {
  const days = unit === 'day' ? 1 : DAYS_A_WEEK;
  const previous = addDays(date, -days);
  const next = addDays(date, days);

  function takeIfValid(input: HTMLInputElement) {
    if (input.validity.valid) {
      onChange(input.value);
    }
  }

  return (
    <div class="row tight">
      <Action icon={ChevronLeft} label={`Previous ${unit}`} run={() => onChange(previous)} />
      <input
        class="day"
        type="date"
        aria-label="Date"
        value={date}
        min={EARLIEST_DATE}
        max={latest}
        required
        onChange={(event) => takeIfValid(event.currentTarget)}
      />
      <Action icon={ChevronRight} label={`Next ${unit}`} held={next > latest} run={() => onChange(next)} />
    </div>
  );
}
