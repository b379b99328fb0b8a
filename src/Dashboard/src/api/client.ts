/** A refusal or failure, with a sentence that can be shown as it is. The status is 0 when the service gave no answer. */
export class ApiError extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

export interface Page<T> {
  items: T[];
  next: string | null;
}

export type Query = Record<string, string | number | null | undefined>;

/** Filled in by the session, which itself needs this client. */
export const credential = { csrfToken: '', onRefused: () => {} };

const TIMEOUT_MS = 15_000;

export function address(path: string, query: Query = {}): string {
  const given = Object.entries(query).flatMap(([name, value]) => (value == null || value === '' ? [] : [[name, String(value)]]));
  return `/api/v1${path}${given.length ? `?${new URLSearchParams(given).toString()}` : ''}`;
}

export const messageOf = (failure: unknown) => (failure instanceof Error ? failure.message : String(failure));

export async function refusalOf(response: Response): Promise<ApiError> {
  const problem = (await response.json().catch(() => null)) as { detail?: string } | null;
  return new ApiError(response.status, problem?.detail ?? `The service answered with status ${response.status}.`);
}

async function request(method: string, path: string, query?: Query, body?: unknown): Promise<string> {
  const { csrfToken } = credential;
  try {
    const response = await fetch(address(path, query), {
      method,
      headers: { 'X-CSRF-Token': csrfToken, ...(body !== undefined && { 'Content-Type': 'application/json' }) },
      body: JSON.stringify(body),
      signal: AbortSignal.timeout(TIMEOUT_MS),
    });
    if (response.status === 401 && csrfToken && csrfToken === credential.csrfToken) credential.onRefused();
    if (!response.ok) throw await refusalOf(response);
    return await response.text();
  } catch (failure) {
    throw failure instanceof ApiError ? failure : new ApiError(0, 'The service does not answer.');
  }
}

const parse = <T>(text: string) => (text ? JSON.parse(text) : undefined) as T;

export const get = <T>(path: string, query?: Query) => request('GET', path, query).then(parse<T>);
export const post = <T = void>(path: string, body?: unknown) => request('POST', path, {}, body).then(parse<T>);
export const put = <T = void>(path: string, body: unknown) => request('PUT', path, {}, body).then(parse<T>);
export const patch = <T = void>(path: string, body: unknown) => request('PATCH', path, {}, body).then(parse<T>);
export const remove = <T = void>(path: string, query?: Query) => request('DELETE', path, query).then(parse<T>);

/** Every item of a list, however many pages it has. */
export async function getAll<T>(path: string, query?: Query): Promise<T[]> {
  const items: T[] = [];
  let cursor: string | null = null;
  do {
    const page: Page<T> = await get(path, { ...query, cursor });
    items.push(...page.items);
    cursor = page.next;
  } while (cursor);
  return items;
}

/** Null, and not an error, for what is gone or out of reach: the page then drops what it showed. */
export const orNullIfGone = <T>(read: Promise<T>) =>
  read.catch((failure) => {
    if (failure instanceof ApiError && failure.status === 404) return null;
    throw failure;
  });
