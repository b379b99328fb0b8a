import { useEffect, useMemo, useState } from 'preact/hooks';
import { get, messageOf, type Page, type Query } from './client';

export interface Load<T> {
  data?: T;
  error?: string;
  reload: () => void;
}

const RETRY_MS = 5000;

/**
 * Loads when `inputs` change, and never shows what belongs to other inputs. It loads again, keeping what it has meanwhile,
 * every `everyMs`, when `version` changes and after a failure.
 */
export function useLoad<T>(load: () => Promise<T>, inputs: unknown[], refresh: { everyMs?: number; version?: unknown } = {}): Load<T> {
  const key = useMemo(() => ({}), inputs);
  const [state, setState] = useState<{ key?: object; data?: T; error?: string }>({});
  const [round, setRound] = useState(0);
  const reload = () => setRound((before) => before + 1);

  useEffect(() => {
    let wanted = true;
    let timer: number | undefined;
    load().then(
      (data) => {
        if (!wanted) return;
        setState({ key, data });
        if (refresh.everyMs) timer = setTimeout(reload, refresh.everyMs);
      },
      (failure) => {
        if (!wanted) return;
        setState((before) => ({ ...(before.key === key && before), key, error: messageOf(failure) }));
        timer = setTimeout(reload, RETRY_MS);
      },
    );
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [key, round, refresh.version, refresh.everyMs]);

  return { ...(state.key === key && state), reload };
}

export interface PagedLoad<T> extends Load<T[]> {
  more?: () => void;
}

/** The first pages of a list. A reload reads all of them again, so that no row is older than the others. */
export function usePages<T>(path: string, query: Query, version?: unknown, limit = 50): PagedLoad<T> {
  const key = JSON.stringify([path, query]);
  const [wanted, setWanted] = useState({ key, pages: 1 });
  const pages = wanted.key === key ? wanted.pages : 1;
  const load = useLoad(
    async () => {
      let list = await get<Page<T>>(path, { ...query, limit });
      for (let read = 1; read < pages && list.next; read++) {
        const page = await get<Page<T>>(path, { ...query, limit, cursor: list.next });
        list = { items: [...list.items, ...page.items], next: page.next };
      }
      return list;
    },
    [key],
    { version: JSON.stringify([pages, version]) },
  );
  return { ...load, data: load.data?.items, more: load.data?.next ? () => setWanted({ key, pages: pages + 1 }) : undefined };
}
