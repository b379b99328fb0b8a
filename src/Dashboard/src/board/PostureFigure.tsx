interface Figure {
  head: [x: number, y: number];
  body: string;
  /** The floor, chair or stairs. */
  prop: string;
  mark?: string;
  mirrored?: boolean;
}

const FLOOR = 'M18 53H46';

// Not a bed: the sensors cannot tell a bed from the floor.
const LEVEL = 'M4 42H60';
const ON_SIDE: Figure = { head: [10, 32], body: 'M19 33H35L45 27L57 36M21 33L28 24', prop: LEVEL };

const FIGURES = new Map<string, Figure>([
  ['standing', { head: [32, 8], body: 'M32 17V32M32 32L28.5 49M32 32L35.5 49M24 31L26 19L32 17L38 19L40 31', prop: FLOOR }],
  ['sitting', { head: [27, 10], body: 'M27 19V34H41V49M27 20L32 27H39', prop: 'M20 20V40H35V53M22 40V53' }],
  ['reclining', { head: [15, 14], body: 'M19 22L27 35H43L55 37M20 23L30 27H36', prop: 'M8 20L22 42H60M24 42V48M57 42V48' }],
  ['supine', { head: [10, 33], body: 'M19 36H56V30M21 35L29 30H36', prop: LEVEL, mark: '↑' }],
  ['prone', { head: [10, 34], body: 'M19 34L32 36H47L55 28', prop: LEVEL, mark: '↓' }],
  ['lying', { head: [10, 33], body: 'M19 36H57', prop: LEVEL }],
  ['lying_left', { ...ON_SIDE, mark: 'L' }],
  ['lying_right', { ...ON_SIDE, mark: 'R', mirrored: true }],
  ['walking', { head: [34, 8], body: 'M33 17L31 31L38 39L41 49M31 31L28 41L22 49M23 29L26 21L33 17L37 25L43 28', prop: FLOOR }],
  ['running', { head: [39, 9], body: 'M36 17L30 30L40 37L37 48M30 30L25 40L15 39M21 24L27 17H36L41 25L49 22', prop: FLOOR }],
  ['stairs_up', { head: [30, 8], body: 'M29 17L27 30L37 31V41M27 30L23 49M21 28L23 20L29 17L34 23L40 22', prop: 'M14 53H31V45H43V37H55' }],
  [
    'stairs_down',
    { head: [33, 8], body: 'M33 17L32 30L38 49M32 30L31 38L23 41M25 28L27 20L33 17L38 24L43 28', prop: 'M7 37H17V45H30V53H50' },
  ],
]);

export const hasFigure = (posture: string) => FIGURES.has(posture);

export function PostureFigure({ posture }: { posture: string }) {
  const figure = FIGURES.get(posture);
  if (!figure) {
    return null;
  }
  return (
    <svg class="figure" viewBox="0 0 64 56" aria-hidden="true">
      <g transform={figure.mirrored ? 'matrix(-1 0 0 1 64 0)' : undefined}>
        <path class="prop" d={figure.prop} />
        <circle cx={figure.head[0]} cy={figure.head[1]} r="5" />
        <path d={figure.body} />
      </g>
      {figure.mark && (
        <text x="32" y="17">
          {figure.mark}
        </text>
      )}
    </svg>
  );
}
