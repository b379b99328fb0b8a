import { CircleCheck, Check as Tick } from 'lucide';
import type { Alert } from '../api/alerts';
import { acknowledge, resolve } from '../live/alerts';
import { Action } from '../ui/Action';
import { Check, Choices, TextArea } from '../ui/fields';
import { FormButton } from '../ui/FormButton';
import { titleOf, whoOf } from './kinds';

export function AlertActions({ alert }: { alert: Alert }) {
  if (alert.state === 'resolved') {
    return null;
  }
  return (
    <div class="row">
      {alert.state === 'open' && (
        <Action class="primary" icon={Tick} failure="Not acknowledged." run={() => acknowledge(alert)}>
          Acknowledge
        </Action>
      )}
      <FormButton
        title={`${titleOf(alert)}: ${whoOf(alert)}`}
        text="Resolve…"
        icon={CircleCheck}
        class={alert.state === 'open' ? '' : 'primary'}
        submit="Resolve"
        onSubmit={(form) => resolve(alert, form.optional('outcome'), form.optional('note'))}
      >
        <Choices legend="What did you find?">
          <Check type="radio" name="outcome" value="confirmed" label="Confirmed" hint="The alert was right." required={!alert.technical} />
          <Check type="radio" name="outcome" value="false_alarm" label="False alarm" hint="Nothing of the kind had happened." />
        </Choices>
        <TextArea label="Note" name="note" rows={3} maxLength={2000} />
      </FormButton>
    </div>
  );
}
