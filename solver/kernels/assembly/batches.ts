// Moves four lines at a time between a grid vector and a buffer.
// `lines` is the words [line count, nodes per line, byte step along a line, byte offset of the first line,
// lines per row, byte step between lines, byte step between rows].
import { add, ELEMENT, mul, put, word } from './elements';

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
  const line = batch * 4;
  selectLines(
    lineStart(lines, line),
    lineStart(lines, line + 1),
    lineStart(lines, line + 2),
    lineStart(lines, line + 3),
  );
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
  if (line1 === line0 + 8 && line3 === line2 + 8) inline.always(gatherLines(lines, x, buffer, true));
  else inline.always(gatherLines(lines, x, buffer, false));
}

function scatterLines(
  lines: usize,
  buffer: usize,
  swapped: bool,
  y: usize,
  scale: f64,
  weights: usize,
  accumulate: bool,
  adjacent: bool,
): void {
  const step = word(lines, 2),
    end = buffer + nodesPerLine(lines) * ELEMENT;
  const a = swapped ? line2 : line0,
    b = swapped ? line3 : line1,
    c = swapped ? line0 : line2,
    d = swapped ? line1 : line3;
  const factor = f64x2.splat(scale),
    toWeights = weights - y;
  for (let p = buffer, at = y; p < end; p += ELEMENT, at += step) {
    let first = mul(factor, v128.load(p));
    let second = mul(factor, v128.load(p, 16));
    if (weights) {
      first = mul(first, loadPair(at + toWeights + a, at + toWeights + b, adjacent));
      second = mul(second, loadPair(at + toWeights + c, at + toWeights + d, adjacent));
    }
    // Both loads come before both stores: a repeated line must be added to only once.
    if (accumulate) {
      first = add(first, loadPair(at + a, at + b, adjacent));
      second = add(second, loadPair(at + c, at + d, adjacent));
    }
    storePair(at + a, at + b, first, adjacent);
    storePair(at + c, at + d, second, adjacent);
  }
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
  if (line1 === line0 + 8 && line3 === line2 + 8)
    inline.always(scatterLines(lines, buffer, swapped, y, scale, weights, accumulate, true));
  else inline.always(scatterLines(lines, buffer, swapped, y, scale, weights, accumulate, false));
}
