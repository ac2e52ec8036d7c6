// A field's value at each pixel of a window onto it; NaN where there is no field.

export type Surface =
  | {
      readonly kind: 'grid';
      readonly x: ArrayLike<number>;
      readonly y: ArrayLike<number>;
      readonly values: ArrayLike<number>;
    }
  | { readonly kind: 'mesh'; readonly corners: Float64Array; readonly values: ArrayLike<number> };

export interface Window {
  readonly width: number;
  readonly height: number;
  readonly x: { readonly min: number; readonly max: number };
  readonly y: { readonly min: number; readonly max: number };
}

/** Rows run from the top. Without `blends`, a pixel takes its nearest node: angles cannot be averaged. */
export function rasterize(surface: Surface, window: Window, blends: boolean): Float32Array {
  const pixels = new Float32Array(window.width * window.height).fill(NaN);
  if (surface.kind === 'grid') fillFromGrid(pixels, surface, window, blends);
  else fillFromMesh(pixels, surface, window, blends);
  return pixels;
}

/** For each pixel, its place among the nodes as index plus fraction. */
function placesAmong(nodes: ArrayLike<number>, { min, max }: Window['x'], count: number): Float64Array {
  let below = 0;
  return Float64Array.from({ length: count }, (_, pixel) => {
    const position = min + ((pixel + 0.5) * (max - min)) / count;
    while (below < nodes.length - 2 && nodes[below + 1] <= position) below++;
    const fraction = (position - nodes[below]) / (nodes[below + 1] - nodes[below]);
    return fraction >= 0 && fraction < 1 ? below + fraction : NaN;
  });
}

function fillFromGrid(
  pixels: Float32Array,
  { x, y, values }: Surface & { kind: 'grid' },
  window: Window,
  blends: boolean,
): void {
  const [columns, rows] = [placesAmong(x, window.x, window.width), placesAmong(y, window.y, window.height).reverse()];
  const nx = x.length;
  for (let row = 0; row < rows.length; row++) {
    const j = Math.floor(rows[row]);
    const t = rows[row] - j;
    for (let column = 0; column < columns.length && j >= 0; column++) {
      const i = Math.floor(columns[column]);
      if (!(i >= 0)) continue;
      const s = columns[column] - i;
      const at = i + nx * j;
      const blended = blends
        ? (1 - t) * ((1 - s) * values[at] + s * values[at + 1]) +
          t * ((1 - s) * values[at + nx] + s * values[at + nx + 1])
        : NaN;
      // Beside a masked node the nearest one decides, so the edge of the domain is drawn where it is.
      pixels[column + window.width * row] = Number.isNaN(blended)
        ? values[at + Math.round(s) + nx * Math.round(t)]
        : blended;
    }
  }
}

function fillFromMesh(
  pixels: Float32Array,
  { corners, values }: Surface & { kind: 'mesh' },
  { width, height, x, y }: Window,
  blends: boolean,
): void {
  for (let first = 0; first < values.length; first += 3) {
    const [ax, bx, cx] = [0, 1, 2].map((k) => ((corners[2 * (first + k)] - x.min) / (x.max - x.min)) * width - 0.5);
    const [ay, by, cy] = [0, 1, 2].map(
      (k) => ((y.max - corners[2 * (first + k) + 1]) / (y.max - y.min)) * height - 0.5,
    );
    const area = (bx - ax) * (cy - ay) - (cx - ax) * (by - ay);
    const [right, bottom] = [Math.min(width - 1, Math.max(ax, bx, cx)), Math.min(height - 1, Math.max(ay, by, cy))];
    for (let row = Math.max(0, Math.ceil(Math.min(ay, by, cy))); row <= bottom; row++) {
      for (let column = Math.max(0, Math.ceil(Math.min(ax, bx, cx))); column <= right; column++) {
        const b = ((column - ax) * (cy - ay) - (cx - ax) * (row - ay)) / area;
        const c = ((bx - ax) * (row - ay) - (column - ax) * (by - ay)) / area;
        const a = 1 - b - c;
        if (Math.min(a, b, c) < -1e-9) continue;
        pixels[column + width * row] = blends
          ? a * values[first] + b * values[first + 1] + c * values[first + 2]
          : values[first + (a > b && a > c ? 0 : b > c ? 1 : 2)];
      }
    }
  }
}
