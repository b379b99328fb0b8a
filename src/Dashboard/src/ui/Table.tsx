import type { ComponentChildren } from 'preact';
import type { PagedLoad } from '../api/usePages';
import { Empty } from './layout';
import { Loaded } from './Loaded';

interface Props<T> {
  columns: Record<string, (row: T) => ComponentChildren>;
  keyOf: (row: T) => string | number;
  actions?: (row: T) => ComponentChildren;
  empty: ComponentChildren;
}

/** On a phone each row becomes a block, with the column's name before each value. */
export function Table<T>({ rows, columns, keyOf, actions, empty }: Props<T> & { rows: T[] }) {
  if (rows.length === 0) {
    return <Empty>{empty}</Empty>;
  }
  return (
    <table>
      <thead>
        <tr>
          {Object.keys(columns).map((name) => (
            <th scope="col">{name}</th>
          ))}
          {actions && (
            <th scope="col">
              <span class="unseen">Actions</span>
            </th>
          )}
        </tr>
      </thead>
      <tbody>
        {rows.map((row) => (
          <tr key={keyOf(row)}>
            {Object.entries(columns).map(([name, cell]) => (
              <td data-name={name}>
                <div>{cell(row)}</div>
              </td>
            ))}
            {actions && (
              <td class="actions">
                <div class="row">{actions(row)}</div>
              </td>
            )}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function LoadedTable<T>({ from, ...table }: Props<T> & { from: PagedLoad<T> }) {
  return (
    <>
      <Loaded from={from}>{(rows) => <Table rows={rows} {...table} />}</Loaded>
      {from.more && (
        <button class="more" onClick={from.more}>
          Show more
        </button>
      )}
    </>
  );
}
