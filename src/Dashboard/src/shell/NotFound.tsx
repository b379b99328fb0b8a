import { Empty } from '../ui/layout';

export function NotFound({ children = 'There is no such page.' }: { children?: string }) {
  return (
    <Empty>
      <h1>Not available</h1>
      <p>{children}</p>
      <a class="button" href="/">
        Go to the ward board
      </a>
    </Empty>
  );
}
