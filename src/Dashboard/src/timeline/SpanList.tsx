import { useState } from 'preact/hooks';
import type { Span } from '../api/history';
import { postureName } from '../text/postures';
import { duration, exactTime } from '../text/time';
import { Table } from '../ui/Table';
import { spansIn, type Range } from './range';

const LISTED = 200;

export function SpanList({ spans, range, zone }: { spans: Span[]; range: Range; zone: string }) {
  const [open, setOpen] = useState(false);
  const visible = open ? spansIn(range, spans) : [];
  return (
    <details onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>Show as a list</summary>
      {visible.length > LISTED && (
        <p class="muted">
          The last {LISTED} of {visible.length}. Zoom in for the others.
        </p>
      )}
      <Table
        rows={visible.slice(-LISTED)}
        keyOf={(span) => span.start}
        empty="No data."
        columns={{
          Posture: (span) => postureName(span.posture),
          From: (span) => <time>{exactTime(span.start, zone)}</time>,
          For: (span) => duration(span.end - span.start),
        }}
      />
    </details>
  );
}
