// AssemblyScript. Every kernel is (from, to, scratch, ...): it does the work items from <= n < to and touches
// nothing that another item touches, so any split of the items over threads gives the same result.
export { denseLines } from './dense';
export { innerStages, transformBuffer } from './fft';
export { emitSines, extendLine, foldLine, unfoldLine, wholeDft } from './long-lines';
export { bandedLines, toeplitzLines } from './products';
export { fourierLines, sineLines } from './transforms';
export { combine, dot, multiplyAdd } from './vectors';
