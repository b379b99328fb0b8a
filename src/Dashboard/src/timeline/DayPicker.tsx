import { ChevronLeft, ChevronRight } from 'lucide';
import { addDays } from '../text/time';
import { Action } from '../ui/Action';

interface Props {
  date: string;
  latest: string;
  unit: 'day' | 'week';
  onChange: (date: string) => void;
}

const EARLIEST = '2000-01-01';

export function DayPicker({ date, latest, unit, onChange }: Props) {
  const days = unit === 'day' ? 1 : 7;
  return (
    <div class="row tight">
      <Action icon={ChevronLeft} label={`Previous ${unit}`} run={() => onChange(addDays(date, -days))} />
      <input
        class="day"
        type="date"
        aria-label="Date"
        value={date}
        min={EARLIEST}
        max={latest}
        required
        onChange={({ currentTarget: input }) => input.validity.valid && onChange(input.value)}
      />
      <Action icon={ChevronRight} label={`Next ${unit}`} held={addDays(date, days) > latest} run={() => onChange(addDays(date, days))} />
    </div>
  );
}
