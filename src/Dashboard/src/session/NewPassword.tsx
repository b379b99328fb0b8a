import { Input } from '../ui/fields';

const SHORTEST = 12;

interface Props {
  label: string;
  name: string;
  required: boolean;
  /** Follows the hint about the length. */
  advice?: string;
}

export function NewPassword({ advice, ...field }: Props) {
  const rule = `At least ${SHORTEST} characters.`;
  return <Input {...field} type="password" autocomplete="new-password" minLength={SHORTEST} hint={advice ? `${rule} ${advice}` : rule} />;
}
