// AssemblyScript. Every kernel is (from, to, scratch, ...): it does the work items from <= n < to and touches
// nothing that another item touches, so any split of the items over threads gives the same result.
export { transformBuffer } from './fft';
export { fourierLines, sineLines, sineLongLine } from './transforms';
export { bandedLines, denseLines, toeplitzLines, toeplitzLongLine } from './products';
export { combine, dot, multiplyAdd } from './vectors';
