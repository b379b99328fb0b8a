import type { Person } from '../api/people';

export interface SectionProps {
  person: Person;
  /** Reads the person again, after a change. */
  reload: () => void;
}
