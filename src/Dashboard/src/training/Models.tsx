import { getAll, put } from '../api/client';
import { routeOf, type Person } from '../api/people';
import { useLoad } from '../api/useLoad';
import type { SectionProps } from '../person/section';
import { dateAndTime } from '../text/time';
import type { Iso, ServiceTime } from '../time/moments';
import { Action } from '../ui/Action';
import { Badge, Card } from '../ui/layout';
import { LoadedTable } from '../ui/Table';

/** The shipped model has no version. */
interface Model {
  version: number | null;
  decoder: string;
  description: string;
  createdAt?: Iso<ServiceTime>;
}

const nameOf = (model: Model) => (model.version === null ? 'Shipped model' : `Version ${model.version}`);

async function readModels(person: Person): Promise<Model[]> {
  const own = await getAll<Model>(routeOf(person.id, '/models'));
  const shipped = { version: null, decoder: person.decoder, description: 'Not fitted to this person.' };
  return [...own, shipped];
}

export function Models({ person, reload }: SectionProps) {
  const models = useLoad(() => readModels(person), [person.id], { version: person });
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
