import { Trash2 } from 'lucide';
import { remove } from '../api/client';
import { FormButton } from '../ui/FormButton';

interface Props {
  name: string;
  route: string;
  onDone: () => void | Promise<void>;
  /** What to know before confirming. */
  children: string;
}

export function DeleteButton({ name, route, onDone, children }: Props) {
  return (
    <FormButton title={`Delete ${name}`} icon={Trash2} submit="Delete" danger onSubmit={() => remove(route).then(onDone)}>
      <p>{children}</p>
    </FormButton>
  );
}
