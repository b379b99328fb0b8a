import { Ban } from 'lucide';
import { remove } from '../api/client';
import type { Key } from '../api/keys';
import { FormButton } from '../ui/FormButton';

export function RevokeKey({ apiKey, onDone }: { apiKey: Key; onDone: () => void }) {
  const revoke = () => remove(`/keys/${apiKey.id}`).then(onDone);
  return (
    <FormButton title={`Revoke ${apiKey.name}`} icon={Ban} submit="Revoke" danger onSubmit={revoke}>
      <p>The key stops working at once, for good. Anyone whose sensors send with it is no longer monitored.</p>
    </FormButton>
  );
}
