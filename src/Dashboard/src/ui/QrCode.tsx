import { encode } from 'uqr';

/** The empty squares around the code, by which a camera finds it. */
const QUIET_ZONE = 4;

function pathOf(rows: boolean[][]) {
  let path = '';
  for (const [y, row] of rows.entries()) {
    for (const [x, isDark] of row.entries()) {
      if (isDark) {
        path += `M${x} ${y}h1v1h-1z`;
      }
    }
  }
  return path;
}

export function QrCode({ text }: { text: string }) {
  const { size, data } = encode(text, { border: QUIET_ZONE, ecc: 'M' });
  return (
    <svg class="qr" viewBox={`0 0 ${size} ${size}`} shape-rendering="crispEdges" role="img" aria-label="QR code of the link below">
      <path d={pathOf(data)} />
    </svg>
  );
}
