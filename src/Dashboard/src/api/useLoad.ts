import { useEffect, useMemo, useState } from 'preact/hooks';
import { SECOND } from '../time/units';
import { messageOf } from './client';

export interface Load<T> {
  data?: T;
  error?: string;
  reload: () => void;
}

interface Outcome<T> {
  /** Stands for the inputs that it was loaded for. */
  key?: object;
  data?: T;
  error?: string;
}

const RETRY_AFTER = 5 * SECOND;

function withError<T>(before: Outcome<T>, key: object, error: string): Outcome<T> {
  if (before.key !== key) {
    return { key, error };
  }
  return { key, data: before.data, error };
}

/**
 * Loads when `inputs` change, and never shows what belongs to other inputs. It loads again, keeping what it has meanwhile,
 * every `everyMs`, when `version` changes and after a failure.
 */
export function useLoad<T>(load: () => Promise<T>, inputs: unknown[], refresh: { everyMs?: number; version?: unknown } = {}): Load<T> {
  const key = useMemo(() => ({}), inputs);
  const [outcome, setOutcome] = useState<Outcome<T>>({});
  const [round, setRound] = useState(0);
  const reload = () => setRound((before) => before + 1);

  useEffect(() => {
    let wanted = true;
    let timer: number | undefined;
    load().then(
      (data) => {
        if (!wanted) {
          return;
        }
        setOutcome({ key, data });
        if (refresh.everyMs) {
          timer = setTimeout(reload, refresh.everyMs);
        }
      },
      (failure) => {
        if (!wanted) {
          return;
        }
        setOutcome((before) => withError(before, key, messageOf(failure)));
        timer = setTimeout(reload, RETRY_AFTER);
      },
    );
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [key, round, refresh.version, refresh.everyMs]);

  if (outcome.key !== key) {
    return { reload };
  }
  return { data: outcome.data, error: outcome.error, reload };
}
