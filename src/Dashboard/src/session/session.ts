import { batch, computed, signal } from '@preact/signals';
import { credential, get, post, remove } from '../api/client';
import { setClock } from '../time/clock';
import { parseTime, type Iso, type ServiceTime } from '../time/moments';
import { preference } from '../ui/preference';

interface SessionUser {
  id: string;
  name: string;
  email: string;
  role: 'admin' | 'caregiver';
  organization: string;
  wards: string[];
}

interface Session {
  user: SessionUser | null;
  csrfToken: string;
  setupNeeded: boolean;
  oidc: boolean;
  simulated: boolean;
  serverTime: Iso<ServiceTime>;
}

interface SetupRequest {
  token: string;
  organization: string;
  name: string;
  email: string;
  password: string;
}

/** Null until the service has answered. */
export const session = signal<Session | null>(null);
export const user = computed(() => session.value?.user ?? null);
export const userId = computed(() => user.value?.id);
export const isAdmin = computed(() => user.value?.role === 'admin');
export const simulated = computed(() => session.value?.simulated ?? false);

// Outlives a reload, so that a wall screen that restarts into the sign-in page still raises the alarm.
const wasWatching = preference('watching');

/** The sign-in ended without anybody signing out on this screen. */
export const expired = computed(() => {
  const asksForSignIn = session.value?.user === null && !session.value.setupNeeded;
  return asksForSignIn && wasWatching.value !== '';
});

function adopt(next: Session) {
  credential.csrfToken = next.csrfToken;
  setClock(parseTime(next.serverTime));
  batch(() => {
    session.value = next;
    if (next.user) {
      wasWatching.value = 'yes';
    }
  });
}

function forgetUser() {
  credential.csrfToken = '';
  if (session.value) {
    session.value = { ...session.value, user: null };
  }
}

export async function refreshSession() {
  const before = session.peek();
  const next = await get<Session>('/session');
  // Somebody may have signed in or out while the answer was on its way.
  if (session.peek() === before) {
    adopt(next);
  }
}

export const signIn = (email: string, password: string) => post<Session>('/session', { email, password }).then(adopt);

export const setUp = (request: SetupRequest) => post<Session>('/setup', request).then(adopt);

export function dismissExpiry() {
  wasWatching.value = '';
}

export async function signOut() {
  // First, because the hub may report the end of the sign-in before the answer comes.
  dismissExpiry();
  try {
    await remove('/session');
  } catch (failure) {
    wasWatching.value = 'yes';
    throw failure;
  }
  forgetUser();
}

credential.onRefused = forgetUser;
