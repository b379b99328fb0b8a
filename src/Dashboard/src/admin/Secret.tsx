import { Copyable } from '../ui/Copyable';
import { Notice } from '../ui/layout';

export function Secret({ name, text }: { name: string; text: string }) {
  return (
    <>
      <Notice tone="warning">Copy the {name} now. It is shown only this once.</Notice>
      <Copyable name={name} text={text} />
    </>
  );
}
