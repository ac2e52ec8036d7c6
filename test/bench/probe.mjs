// probe.mjs DIMENSIONS CELLS STEPS: one run by CG with tau. Prints the time per iteration after set-up, and the peak memory.
import { createRequire } from 'node:module';

const { solve } = createRequire(import.meta.url)('../../dist/index.js');
const [dimensions, cells, steps] = process.argv.slice(2).map(Number);
const axes = ['x', 'y', 'z'].slice(0, dimensions);
const text = `
domain: {${axes.map((axis) => `${axis}: [0, 1]`).join(', ')}, t: [0, 1]}
equation: dt(u) = riesz(u, 1.5) + (1 + t)*x
initial: ${axes.map((axis) => `(${axis}*(1 - ${axis}))^2`).join('*')}
grid: {cells: ${cells}, steps: ${steps}}
method: {space: centered, time: crank-nicolson, solver: cg, preconditioner: tau, guess: zero}`;

// A solve calls the checkpoint once in each iteration.
const gaps = [];
let last = performance.now();
const checkpoint = () => {
  const now = performance.now();
  if (gaps.length < 5000) gaps.push(now - last);
  last = now;
};
const { status, grid } = await solve({ text, threads: 2 }, { checkpoint });
if (status !== 'ok') process.exit(1);
const later = gaps.slice(gaps.length >> 1).sort((a, b) => a - b);
console.log(
  JSON.stringify({
    unknowns: grid.unknowns,
    iterationMilliseconds: later[later.length >> 1],
    peakBytes: 1024 * process.resourceUsage().maxRSS,
  }),
);
