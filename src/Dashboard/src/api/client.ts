import { SECOND } from '../time/units';

/** A refusal or failure, with a sentence that can be shown as it is. The status is 0 when the service gave no answer. */
class ApiError extends Error {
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

export const UNAUTHORIZED = 401;
const NOT_FOUND = 404;
const NO_ANSWER = 0;
const TIMEOUT = 15 * SECOND;

export function address(path: string, query: Query = {}): string {
  const given = new URLSearchParams();
  for (const [name, value] of Object.entries(query)) {
    if (value != null && value !== '') {
      given.append(name, String(value));
    }
  }
  const search = given.toString();
  return search ? `/api/v1${path}?${search}` : `/api/v1${path}`;
}

export const hasStatus = (failure: unknown, status: number) => failure instanceof ApiError && failure.status === status;

export const messageOf = (failure: unknown) => (failure instanceof Error ? failure.message : String(failure));

export async function refusalOf(response: Response): Promise<ApiError> {
  const problem = (await response.json().catch(() => null)) as { detail?: string } | null;
  return new ApiError(response.status, problem?.detail ?? `The service answered with status ${response.status}.`);
}

async function request(method: string, path: string, query?: Query, body?: unknown): Promise<string> {
  const { csrfToken } = credential;
  const headers: Record<string, string> = { 'X-CSRF-Token': csrfToken };
  if (body !== undefined) {
    headers['Content-Type'] = 'application/json';
  }
  try {
    const response = await fetch(address(path, query), {
      method,
      headers,
      body: JSON.stringify(body),
      signal: AbortSignal.timeout(TIMEOUT),
    });
    // The refusal of an earlier sign-in says nothing about the present one.
    const isSameSignIn = Boolean(csrfToken) && csrfToken === credential.csrfToken;
    if (response.status === UNAUTHORIZED && isSameSignIn) {
      credential.onRefused();
    }
    if (!response.ok) {
      throw await refusalOf(response);
    }
    return await response.text();
  } catch (failure) {
    if (failure instanceof ApiError) {
      throw failure;
    }
    throw new ApiError(NO_ANSWER, 'The service does not answer.');
  }
}

const parse = <T>(text: string) => (text ? JSON.parse(text) : undefined) as T;

export const get = <T>(path: string, query?: Query) => request('GET', path, query).then(parse<T>);
export const post = <T = void>(path: string, body?: unknown) => request('POST', path, {}, body).then(parse<T>);
export const put = <T = void>(path: string, body: unknown) => request('PUT', path, {}, body).then(parse<T>);
export const patch = <T = void>(path: string, body: unknown) => request('PATCH', path, {}, body).then(parse<T>);
export const remove = <T = void>(path: string) => request('DELETE', path).then(parse<T>);

/** For long lists, so that they take few requests. */
export const LARGE_PAGE = 5000;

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
export async function orNullIfGone<T>(read: Promise<T>): Promise<T | null> {
  try {
    return await read;
  } catch (failure) {
    if (hasStatus(failure, NOT_FOUND)) {
      return null;
    }
    throw failure;
  }
}
