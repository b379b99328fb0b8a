import { Pencil, Plus, ScrollText, Send, Trash2 } from 'lucide';
import { useState } from 'preact/hooks';
import { KINDS } from '../alerts/kinds';
import { getAll, patch, post, remove } from '../api/client';
import { useLoad } from '../api/useLoad';
import { dateAndTime, SECOND } from '../text/time';
import { Action } from '../ui/Action';
import { FormButton } from '../ui/Dialog';
import { Check, Choices, Input } from '../ui/fields';
import type { Entries } from '../ui/Form';
import { Badge, Card } from '../ui/layout';
import { LoadedTable } from '../ui/Table';
import { toast } from '../ui/toasts';
import { Deliveries, DeliveryState, EVENTS, type Delivery } from './Deliveries';
import { Secret } from './Secret';

interface Webhook {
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

function settingsOf(form: Entries) {
  const kinds = form.all('kinds');
  if (kinds.length === 0) throw new Error('Choose at least one kind of alert.');
  return {
    name: form.text('name'),
    url: form.text('url'),
    events: form.all('events'),
    kinds: kinds.length === Object.keys(KINDS).length ? [] : kinds,
    includeNames: form.has('includeNames'),
    enabled: form.has('enabled'),
  };
}

export function Webhooks() {
  const webhooks = useLoad(() => getAll<Webhook>('/webhooks'), [], { everyMs: 10 * SECOND });
  const [loggedId, showLog] = useState<string>();
  const logged = webhooks.data?.find(({ id }) => id === loggedId);

  async function create(form: Entries) {
    const { secret } = await post<{ secret: string }>('/webhooks', settingsOf(form));
    webhooks.reload();
    return <Secret name="signing secret" text={secret} />;
  }

  async function test({ id }: Webhook) {
    const { state, error } = await post<Delivery>(`/webhooks/${id}/test`);
    webhooks.reload();
    toast(state === 'delivered' ? 'The test message was delivered.' : `The test failed. ${error ?? ''}`, state !== 'delivered');
  }

  return (
    <>
      <Card
        title="Webhooks"
        about="Signed messages that carry alerts to a pager or nurse-call system. One that fails is tried again."
        actions={
          <FormButton title="Add a webhook" text="Add webhook" icon={Plus} class="primary" submit="Add" onSubmit={create}>
            <WebhookFields />
          </FormButton>
        }
      >
        <LoadedTable
          from={webhooks}
          keyOf={({ id }) => id}
          empty="No webhooks. Alerts reach only the screens that are open."
          columns={{
            Name: ({ name, enabled }) => (
              <>
                <strong>{name}</strong> {!enabled && <Badge tone="warning">Off</Badge>}
              </>
            ),
            Address: ({ url }) => <code>{url}</code>,
            'Last delivery': ({ lastDelivery: last }) =>
              last && (
                <>
                  <DeliveryState of={last} />
                  <small>{dateAndTime(last.at)}</small>
                </>
              ),
          }}
          actions={(webhook) => (
            <>
              <Action icon={Send} label={`Test ${webhook.name}`} run={() => test(webhook)}>
                Test
              </Action>
              <Action icon={ScrollText} label={`Log of ${webhook.name}`} run={() => showLog(webhook.id)}>
                Log
              </Action>
              <FormButton
                title={`Edit ${webhook.name}`}
                icon={Pencil}
                submit="Save"
                onSubmit={(form) => patch(`/webhooks/${webhook.id}`, settingsOf(form)).then(webhooks.reload)}
              >
                <WebhookFields webhook={webhook} />
              </FormButton>
              <FormButton
                title={`Delete ${webhook.name}`}
                icon={Trash2}
                submit="Delete"
                danger
                onSubmit={() => remove(`/webhooks/${webhook.id}`).then(webhooks.reload)}
              >
                <p>Alerts no longer go to this address, and its log is deleted.</p>
              </FormButton>
            </>
          )}
        />
      </Card>
      {logged && <Deliveries id={logged.id} name={logged.name} version={webhooks.data} />}
    </>
  );
}

function WebhookFields({ webhook }: { webhook?: Webhook }) {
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
          {Object.entries(KINDS).map(([kind, { name }]) => (
            <Check label={name} name="kinds" value={kind} initial={!webhook?.kinds.length || webhook.kinds.includes(kind)} />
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
