import { Copy } from 'lucide';
import { Action } from './Action';
import { toast } from './toasts';

export function Copyable({ name, text }: { name: string; text: string }) {
  return (
    <div class="copyable">
      <code>{text}</code>
      {/* A page on plain HTTP has no clipboard; a click selects the text instead. */}
      {isSecureContext && (
        <Action icon={Copy} label={`Copy ${name}`} run={() => navigator.clipboard.writeText(text).then(() => toast('Copied.'))} />
      )}
    </div>
  );
}
