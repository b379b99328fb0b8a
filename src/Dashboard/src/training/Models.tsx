import { getAll, put } from '../api/client';
import { routeOf } from '../api/people';
import { useLoad } from '../api/useLoad';
import type { SectionProps } from '../person/section';
import { dateAndTime } from '../text/time';
import { Action } from '../ui/Action';
import { Badge, Card } from '../ui/layout';
import { LoadedTable } from '../ui/Table';

/** The shipped model has no version. */
interface Model {
  version: number | null;
  decoder: string;
  description: string;
  createdAt?: string;
}

const nameOf = (model: Model) => (model.version === null ? 'Shipped model' : `Version ${model.version}`);

export function Models({ person, reload }: SectionProps) {
  const shipped: Model = { version: null, decoder: person.decoder, description: 'Not fitted to this person.' };
  const models = useLoad(async () => [...(await getAll<Model>(routeOf(person.id, '/models'))), shipped], [person.id], { version: person });
  const use = ({ version }: Model) => put(routeOf(person.id, '/model'), { version }).then(reload);
  return (
    <Card title="Model versions" about="To undo a training, go back to an earlier version.">
      <LoadedTable
        from={models}
        keyOf={nameOf}
        empty="No models."
        columns={{
          Model: nameOf,
          Decoder: (model) => model.decoder,
          Made: (model) => model.createdAt && <time>{dateAndTime(model.createdAt, person.timeZone)}</time>,
          Description: (model) => model.description,
        }}
        actions={(model) =>
          model.version === person.modelVersion ? (
            <Badge tone="good">In use</Badge>
          ) : (
            <Action label={`Use: ${nameOf(model)}`} run={() => use(model)}>
              Use
            </Action>
          )
        }
      />
    </Card>
  );
}
