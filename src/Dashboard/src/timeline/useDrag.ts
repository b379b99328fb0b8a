import type { TargetedPointerEvent } from 'preact';
import { useState } from 'preact/hooks';
import { earliest, latest, plus, type MeasuredTime } from '../time/moments';
import { widthOf } from './geometry';
import { clamp, lengthOf, type Range } from './range';

type ChartEvent = TargetedPointerEvent<HTMLElement>;

interface Pointer {
  at: MeasuredTime;
  pressedAt?: MeasuredTime;
}

const MAIN_BUTTON = 0;

/** In the chart's units. Anything shorter is a tap. */
const LEAST_DRAG = 8;

function draggedBy(pointer: Pointer | null): Range | null {
  if (pointer?.pressedAt === undefined) {
    return null;
  }
  return { from: earliest(pointer.pressedAt, pointer.at), to: latest(pointer.pressedAt, pointer.at) };
}

/** Follows the pointer over a chart of `range`, and reports a stretch that it has been dragged across. */
export function useDrag(range: Range, onDragged: (stretch: Range) => void) {
  const [pointer, setPointer] = useState<Pointer | null>(null);
  const dragged = draggedBy(pointer);

  function timeAt(event: ChartEvent) {
    const box = event.currentTarget.getBoundingClientRect();
    const share = clamp((event.clientX - box.left) / box.width, 0, 1);
    return plus(range.from, share * lengthOf(range));
  }

  const handlers = {
    onPointerDown(event: ChartEvent) {
      const isOnLink = (event.target as Element).closest('a') !== null;
      if (event.button !== MAIN_BUTTON || isOnLink) {
        return;
      }
      event.currentTarget.setPointerCapture(event.pointerId);
      const at = timeAt(event);
      setPointer({ at, pressedAt: at });
    },
    onPointerMove(event: ChartEvent) {
      setPointer({ ...pointer, at: timeAt(event) });
    },
    onPointerUp() {
      if (dragged && widthOf(dragged, range) > LEAST_DRAG) {
        onDragged(dragged);
      }
      setPointer(pointer && { at: pointer.at });
    },
    onPointerCancel() {
      setPointer(null);
    },
    onPointerLeave(event: ChartEvent) {
      // A finger leaves when it lifts, and what it touched should stay readable.
      if (event.pointerType === 'mouse') {
        setPointer(null);
      }
    },
  };

  return { pointedAt: pointer?.at, dragged, handlers };
}
