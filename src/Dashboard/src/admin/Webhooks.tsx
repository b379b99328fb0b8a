import { Pencil, Plus, ScrollText, Send } from 'lucide';
import { useState } from 'preact/hooks';
import { getAll, patch, post } from '../api/client';
import { useLoad } from '../api/useLoad';
import { dateAndTime } from '../text/time';
import { SECOND } from '../time/units';
import { Action } from '../ui/Action';
import { Entries } from '../ui/Entries';
import { FormButton } from '../ui/FormButton';
import { Badge, Card } from '../ui/layout';
import { LoadedTable } from '../ui/Table';
import { toast, toastFailure } from '../ui/toasts';
import { DeleteButton } from './DeleteButton';
import { Deliveries, DeliveryState, type Delivery } from './Deliveries';
import { Secret } from './Secret';
import { WebhookFields, webhookOf, type Webhook } from './WebhookFields';

const REFRESH_EVERY = 10 * SECOND;

export function Webhooks() {
  const webhooks = useLoad(() => getAll<Webhook>('/webhooks'), [], { everyMs: REFRESH_EVERY });
  const [loggedId, showLog] = useState<string>();
  const logged = webhooks.data?.find(({ id }) => id === loggedId);
  return (
    <>
      <Card
        title="Webhooks"
        about="Signed messages that carry alerts to a pager or nurse-call system. One that fails is tried again."
        actions={<AddWebhook onDone={webhooks.reload} />}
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
          actions={(webhook) => <WebhookActions webhook={webhook} onDone={webhooks.reload} onLog={() => showLog(webhook.id)} />}
        />
      </Card>
      {logged && <Deliveries id={logged.id} name={logged.name} version={webhooks.data} />}
    </>
  );
}

function AddWebhook({ onDone }: { onDone: () => void }) {
  async function create(form: Entries) {
    const { secret } = await post<{ secret: string }>('/webhooks', webhookOf(form));
    onDone();
    return <Secret name="signing secret" text={secret} />;
  }

  return (
    <FormButton title="Add a webhook" text="Add webhook" icon={Plus} class="primary" submit="Add" onSubmit={create}>
      <WebhookFields />
    </FormButton>
  );
}

function WebhookActions({ webhook, onDone, onLog }: { webhook: Webhook; onDone: () => void; onLog: () => void }) {
  const route = `/webhooks/${webhook.id}`;
  const save = (form: Entries) => patch(route, webhookOf(form)).then(onDone);

  async function test() {
    const { state, error } = await post<Delivery>(`${route}/test`);
    onDone();
    if (state === 'delivered') {
      toast('The test message was delivered.');
    } else {
      toastFailure(`The test failed. ${error ?? ''}`);
    }
  }

  return (
    <>
      <Action icon={Send} label={`Test ${webhook.name}`} run={test}>
        Test
      </Action>
      <Action icon={ScrollText} label={`Log of ${webhook.name}`} run={onLog}>
        Log
      </Action>
      <FormButton title={`Edit ${webhook.name}`} icon={Pencil} submit="Save" onSubmit={save}>
        <WebhookFields webhook={webhook} />
      </FormButton>
      <DeleteButton name={webhook.name} route={route} onDone={onDone}>
        Alerts no longer go to this address, and its log is deleted.
      </DeleteButton>
    </>
  );
}
