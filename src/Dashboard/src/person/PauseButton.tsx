import { CirclePause, CirclePlay } from 'lucide';
import { post, remove } from '../api/client';
import { routeOf } from '../api/people';
import { isPaused } from '../board/Health';
import { clockTime, duration, MINUTE } from '../text/time';
import { Action } from '../ui/Action';
import { FormButton } from '../ui/Dialog';
import { Input, Select } from '../ui/fields';
import { Badge } from '../ui/layout';
import type { SectionProps } from './section';

const MINUTES = [15, 30, 60, 120, 240, 480, 1440];

export function PauseButton({ person, reload }: SectionProps) {
  const route = routeOf(person.id, '/pause');
  if (person.pause && isPaused(person)) {
    return (
      <>
        <Badge tone="warning" icon={CirclePause}>
          Paused until {clockTime(person.pause.until)}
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
      <Select label="For" name="minutes" initial="30" options={MINUTES.map((minutes) => [String(minutes), duration(minutes * MINUTE)])} />
      <Input label="Reason" name="reason" suggestions={['Shower', 'Outing', 'Therapy', 'Examination', 'Charging']} maxLength={60} />
    </FormButton>
  );
}
