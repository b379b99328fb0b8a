import { useState } from 'preact/hooks';
import { dateOf } from '../time/calendar';
import { roughlyNow } from '../time/clock';
import type { MeasuredTime } from '../time/moments';
import { lengthOf, rangeOfDay, rangeWithin, type Range } from './range';

/** Without a date, the view follows today past midnight. */
interface Choice {
  date?: string;
  zoom?: Range;
}

export type DayView = ReturnType<typeof useDayView>;

/** Which day the timeline shows, and which part of it. */
export function useDayView(zone: string) {
  const [choice, setChoice] = useState<Choice>({});
  const today = dateOf(roughlyNow.value, zone);
  const date = choice.date ?? today;
  const day = rangeOfDay(date, zone);

  const showDate = (chosen: string) => setChoice({ date: chosen });
  const showWholeDay = () => setChoice(date === today ? {} : { date });

  function show(middle: MeasuredTime, length: number) {
    if (length >= lengthOf(day)) {
      showWholeDay();
    } else {
      setChoice({ date, zoom: rangeWithin(day, middle, length) });
    }
  }

  return { today, date, day, zoom: choice.zoom, range: choice.zoom ?? day, showDate, showWholeDay, show };
}
