// Moves four lines at a time between a grid vector and a buffer.
// `lines` is the words [line count, nodes per line, byte step along a line, byte offset of the first line,
// lines per row, byte step between lines, byte step between rows].
import { add, ELEMENT, im, mul, put, re, word } from './elements';

// Byte offsets of the current batch. Each thread has its own instance, so its own copy of these.
let line0: usize = 0;
let line1: usize = 0;
let line2: usize = 0;
let line3: usize = 0;

export function nodesPerLine(lines: usize): usize {
  return word(lines, 1);
}

/** Lines past the end repeat the last one, so a short batch needs no code of its own. */
export function lineStart(lines: usize, wanted: usize): usize {
  const line = min(wanted, word(lines, 0) - 1);
  const perRow = word(lines, 4);
  return word(lines, 3) + (line % perRow) * word(lines, 5) + (line / perRow) * word(lines, 6);
}

export function selectLines(first: usize, second: usize, third: usize, fourth: usize): void {
  line0 = first;
  line1 = second;
  line2 = third;
  line3 = fourth;
}

export function selectBatch(lines: usize, batch: usize): void {
  const line = batch * 4,
    first = lineStart(lines, line),
    perRow = word(lines, 4),
    apart = word(lines, 5);
  if ((line % perRow) + 3 < perRow) selectLines(first, first + apart, first + apart * 2, first + apart * 3);
  else selectLines(first, lineStart(lines, line + 1), lineStart(lines, line + 2), lineStart(lines, line + 3));
}

function areAdjacent(): bool {
  return line1 === line0 + 8 && line3 === line2 + 8;
}

function loadPair(first: usize, second: usize, adjacent: bool): v128 {
  return adjacent ? v128.load(first) : v128.load64_lane(second, v128.load64_zero(first), 1);
}

function storePair(first: usize, second: usize, values: v128, adjacent: bool): void {
  if (adjacent) {
    v128.store(first, values);
  } else {
    v128.store64_lane(first, values, 0);
    v128.store64_lane(second, values, 1);
  }
}

function gatherLines(lines: usize, x: usize, buffer: usize, adjacent: bool): void {
  const step = word(lines, 2),
    end = buffer + nodesPerLine(lines) * ELEMENT;
  const a = line0,
    b = line1,
    c = line2,
    d = line3;
  for (let p = buffer, at = x; p < end; p += ELEMENT, at += step) {
    put(p, loadPair(at + a, at + b, adjacent), loadPair(at + c, at + d, adjacent));
  }
}

export function gather(lines: usize, x: usize, buffer: usize): void {
  if (areAdjacent()) inline.always(gatherLines(lines, x, buffer, true));
  else inline.always(gatherLines(lines, x, buffer, false));
}

/** One value's part in `scatter`, for the two lines at `first` and `second`. */
function scatterPair(
  values: v128,
  first: usize,
  second: usize,
  toWeights: usize,
  isWeighted: bool,
  accumulate: bool,
  adjacent: bool,
): v128 {
  const weighted = isWeighted ? mul(values, loadPair(first + toWeights, second + toWeights, adjacent)) : values;
  return accumulate ? add(weighted, loadPair(first, second, adjacent)) : weighted;
}

function scatterLines(
  lines: usize,
  buffer: usize,
  swapped: bool,
  y: usize,
  scale: f64,
  weights: usize,
  isWeighted: bool,
  accumulate: bool,
  adjacent: bool,
): void {
  const step = word(lines, 2),
    end = buffer + nodesPerLine(lines) * ELEMENT;
  const factor = f64x2.splat(scale),
    toWeights = weights - y;
  let a = y + (swapped ? line2 : line0),
    b = y + (swapped ? line3 : line1),
    c = y + (swapped ? line0 : line2),
    d = y + (swapped ? line1 : line3);
  for (let p = buffer; p < end; p += ELEMENT, a += step, b += step, c += step, d += step) {
    // Both loads come before both stores: a repeated line must be added to only once.
    const first = inline.always(scatterPair(mul(factor, re(p)), a, b, toWeights, isWeighted, accumulate, adjacent));
    const second = inline.always(scatterPair(mul(factor, im(p)), c, d, toWeights, isWeighted, accumulate, adjacent));
    storePair(a, b, first, adjacent);
    storePair(c, d, second, adjacent);
  }
}

/** Literal flags give the usual cases loops without branches. */
function scatterCases(
  lines: usize,
  buffer: usize,
  swapped: bool,
  y: usize,
  scale: f64,
  weights: usize,
  accumulate: bool,
  adjacent: bool,
): void {
  if (weights) inline.always(scatterLines(lines, buffer, swapped, y, scale, weights, true, accumulate, adjacent));
  else if (accumulate) inline.always(scatterLines(lines, buffer, swapped, y, scale, 0, false, true, adjacent));
  else inline.always(scatterLines(lines, buffer, swapped, y, scale, 0, false, false, adjacent));
}

/** y = scale * weights * buffer, plus y if `accumulate`. `weights` may be 0 for none. */
export function scatter(
  lines: usize,
  buffer: usize,
  swapped: bool,
  y: usize,
  scale: f64,
  weights: usize,
  accumulate: bool,
): void {
  if (areAdjacent()) inline.always(scatterCases(lines, buffer, swapped, y, scale, weights, accumulate, true));
  else inline.always(scatterCases(lines, buffer, swapped, y, scale, weights, accumulate, false));
}
