import type { Person } from '../api/people';
import { coverageOf } from '../live/people';
import { Notice } from '../ui/layout';

/** What this person's sensors cannot tell. */
export function CoverageLimits({ person }: { person: Person }) {
  const coverage = coverageOf(person);
  if (!coverage) {
    return null;
  }
  const tone = coverage.falls ? 'info' : 'warning';
  return (
    <>
      {coverage.limits.map((limit) => (
        <Notice tone={tone}>{limit}</Notice>
      ))}
    </>
  );
}
