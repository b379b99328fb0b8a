import { useState } from 'preact/hooks';
import { get, type Page, type Query } from './client';
import { useLoad, type Load } from './useLoad';

export interface PagedLoad<T> extends Load<T[]> {
  more?: () => void;
}

const USUAL_PAGE = 50;

async function readPages<T>(path: string, query: Query, pages: number): Promise<Page<T>> {
  let list = await get<Page<T>>(path, query);
  for (let read = 1; read < pages && list.next; read++) {
    const page = await get<Page<T>>(path, { ...query, cursor: list.next });
    list = { items: [...list.items, ...page.items], next: page.next };
  }
  return list;
}

/** The first pages of a list. A reload reads all of them again, so that no row is older than the others. */
export function usePages<T>(path: string, query: Query, version?: unknown, limit = USUAL_PAGE): PagedLoad<T> {
  const key = JSON.stringify([path, query]);
  const [wanted, setWanted] = useState({ key, pages: 1 });
  const pages = wanted.key === key ? wanted.pages : 1;
  const load = useLoad(() => readPages<T>(path, { ...query, limit }, pages), [key], { version: JSON.stringify([pages, version]) });
  const wantMore = () => setWanted({ key, pages: pages + 1 });
  return { ...load, data: load.data?.items, more: load.data?.next ? wantMore : undefined };
}
