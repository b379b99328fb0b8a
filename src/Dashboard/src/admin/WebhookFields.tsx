import { kindNamed, KINDS } from '../alerts/kinds';
import { Entries } from '../ui/Entries';
import { Check, Choices, Input } from '../ui/fields';
import { EVENTS, type Delivery } from './Deliveries';

export interface Webhook {
  id: string;
  name: string;
  url: string;
  events: string[];
  /** Empty for all. */
  kinds: string[];
  includeNames: boolean;
  enabled: boolean;
  lastDelivery: Delivery | null;
}

export function webhookOf(form: Entries) {
  const kinds = form.all('kinds');
  if (kinds.length === 0) {
    throw new Error('Choose at least one kind of alert.');
  }
  const takesAllKinds = Object.keys(KINDS).every((kind) => kinds.includes(kind));
  return {
    name: form.text('name'),
    url: form.text('url'),
    events: form.all('events'),
    kinds: takesAllKinds ? [] : kinds,
    includeNames: form.has('includeNames'),
    enabled: form.has('enabled'),
  };
}

export function WebhookFields({ webhook }: { webhook?: Webhook }) {
  const takesAllKinds = !webhook || webhook.kinds.length === 0;

  // With those that this page does not know, which saving would otherwise drop.
  const kinds = new Set([...Object.keys(KINDS), ...(webhook?.kinds ?? [])]);
  return (
    <>
      <Input label="Name" name="name" initial={webhook?.name} required />
      <Input label="Address" name="url" type="url" initial={webhook?.url} placeholder="https://" required />
      <Choices legend="When an alert is">
        <div class="fields">
          {Object.entries(EVENTS).map(([event, name]) => (
            <Check label={name} name="events" value={event} initial={webhook?.events.includes(event) ?? true} />
          ))}
        </div>
      </Choices>
      <Choices legend="Kinds of alert">
        <div class="fields">
          {[...kinds].map((kind) => (
            <Check label={kindNamed(kind).name} name="kinds" value={kind} initial={takesAllKinds || webhook.kinds.includes(kind)} />
          ))}
        </div>
      </Choices>
      <Choices legend="Options">
        <Check label="Include the person’s name" name="includeNames" initial={webhook?.includeNames} />
        <Check label="Switched on" name="enabled" initial={webhook?.enabled ?? true} />
      </Choices>
    </>
  );
}
