import type { Person } from '../api/people';
import { Notice } from '../ui/layout';

/** What this person's sensors cannot tell. */
export function CoverageLimits({ person: { coverage } }: { person: Person }) {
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
