import { CirclePause, CirclePlay } from 'lucide';
import { post, remove } from '../api/client';
import { routeOf } from '../api/people';
import { pauseOf } from '../live/freshness';
import { clockTime, duration } from '../text/time';
import { MINUTE } from '../time/units';
import { Action } from '../ui/Action';
import { Input, Select, type Options } from '../ui/fields';
import { FormButton } from '../ui/FormButton';
import { Badge } from '../ui/layout';
import type { SectionProps } from './section';

const MINUTES = [15, 30, 60, 120, 240, 480, 1440];
const LENGTHS: Options = MINUTES.map((minutes) => [String(minutes), duration(minutes * MINUTE)]);

export function PauseButton({ person, reload }: SectionProps) {
  const route = routeOf(person.id, '/pause');
  const pause = pauseOf(person);
  if (pause) {
    return (
      <>
        <Badge tone="warning" icon={CirclePause}>
          Paused until {clockTime(pause.until)}
        </Badge>
        <Action icon={CirclePlay} run={() => remove(route).then(reload)}>
          Resume monitoring
        </Action>
      </>
    );
  }
  return (
    <FormButton
      title="Pause monitoring"
      text="Pause monitoring"
      icon={CirclePause}
      submit="Pause"
      onSubmit={(form) => post(route, { minutes: form.number('minutes'), reason: form.optional('reason') }).then(reload)}
    >
      <p>Every screen shows the pause, and it ends by itself. A fall still raises the alarm while the sensors are worn and in range.</p>
      <Select label="For" name="minutes" initial="30" options={LENGTHS} />
      <Input label="Reason" name="reason" suggestions={['Shower', 'Outing', 'Therapy', 'Examination', 'Charging']} maxLength={60} />
    </FormButton>
  );
}
