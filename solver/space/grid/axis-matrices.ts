// A stencil with the conditions at the two ends of an axis.
//
// Value: the boundary column is the sum of all weights on and beyond that node, which is the stencil on the boundary
// value continued as a constant. That is what `outside` means. An ordinary derivative starts at the boundary, so the
// exact contribution of that constant exterior is taken off again. Either way the matrix is exact on constants.
//
// Reflecting: whatever would land on or beyond the wall stays in the wall's half cell (Baeumer, Kovács, Meerschaert
// and Sankaranarayanan, J. Comput. Appl. Math. 336, 2018), so the trapezoidal sum of every column is zero.
import { isZero } from '../../formula/expression';
import { type AxisMatrix, CirculantMatrix, ToeplitzMatrix } from '../../linear/axis-matrix';
import { tabulate } from '../../numerics/arrays';
import type { Side } from '../../problem/problem';
import type { LineStencil } from './line-stencils';

export interface UniformAxis {
  readonly cells: number;
  readonly width: number;
  readonly sides: readonly [Side, Side];
}

/** On a periodic axis this many weights are wrapped round; the rest are spread evenly, which errs by about 1e-9. */
const WRAPPED_WEIGHTS = 200_000;
const FEWEST_PERIODS = 16;
/** Weights beyond the axis that a shifted stencil may reach. */
const SPARE_WEIGHTS = 4;

function periodsOf(cells: number): number {
  return Math.max(FEWEST_PERIODS, Math.ceil(WRAPPED_WEIGHTS / cells));
}

/** How many weights a stencil needs on this axis. */
export function weightCount({ cells, sides }: UniformAxis, order: number): number {
  return SPARE_WEIGHTS + cells * (sides[0].kind === 'periodic' && order < 2 ? periodsOf(cells) : 1);
}

/** `fluxSide` marks the flux through the lower (0) or upper (1) face of each cell, which at a reflecting wall is dropped. */
export function axisMatrix(stencil: LineStencil, { cells, sides }: UniformAxis, fluxSide?: number): AxisMatrix {
  if (sides[0].kind === 'periodic') return wrapped(stencil, cells);
  const endColumn = (row: number, end: number) => {
    const side = sides[end];
    // A column that meets only zeros of the solution continues the diagonals; lod applies it to the source.
    if (!('value' in side) || isZero(side.value.expression)) return stencil.weight(row - end * cells);
    const beyond = end ? -stencil.tail(row - cells + 1) : stencil.tail(row);
    return side.kind === 'value' ? beyond - stencil.exterior(end ? cells - row : row, end) : beyond;
  };
  const wallRow = (end: number) =>
    tabulate(cells + 1, (column) => {
      const offset = end * cells - column;
      const gathered = end ? stencil.tail(offset) : -stencil.tail(offset + 1);
      const entry = fluxSide === undefined ? gathered : fluxSide === end ? 0 : stencil.weight(offset);
      // The far boundary node stands for half a cell too.
      return Math.abs(offset) === cells && 'value' in sides[1 - end] ? entry : 2 * entry;
    });
  return new ToeplitzMatrix(
    cells + 1,
    (offset) => stencil.weight(offset),
    endColumn,
    sides.map(({ kind }, end) => (kind === 'reflecting' ? wallRow(end) : undefined)),
  );
}

function wrapped(stencil: LineStencil, cells: number): CirculantMatrix {
  const column = new Float64Array(cells);
  const reach = cells * periodsOf(cells);
  for (let offset = -reach; offset < reach; offset++) column[(offset + reach) % cells] += stencil.weight(offset);
  const rest = -column.reduce((sum, weight) => sum + weight) / cells;
  return new CirculantMatrix(column.map((weight) => weight + rest));
}

/** The average (d, 1 - 2d, d). */
export function averagingMatrix(side: number, { cells, sides }: UniformAxis): AxisMatrix {
  const weight = (offset: number) => (offset === 0 ? 1 - 2 * side : Math.abs(offset) === 1 ? side : 0);
  if (sides[0].kind !== 'periodic') return new ToeplitzMatrix(cells + 1, weight);
  return new CirculantMatrix(tabulate(cells, (k) => weight(k) + weight(k - cells)));
}
