/** Bounds on input, so that no file can stall the editor or exhaust the machine. docs/problem-file.md lists them. */
export const LIMITS = {
  fileCharacters: 200_000,
  /** Brackets, calls and definitions inside one another. */
  nesting: 100,
  /** Operations in all formulas once `define` and `sum` are written out. */
  expandedOperations: 100_000,
  /** The longest chain of operations that depend on one another. */
  formulaDepth: 1500,
  sumTerms: 1000,
  /** YAML values once aliases are written out. */
  yamlValues: 20_000,
  cellsPerAxis: 2 ** 24,
  steps: 10_000_000,
  frames: 2000,
  probes: 100,
  sweepRuns: 1000,
  /** A CSV or mesh file. */
  dataFileBytes: 100_000_000,
} as const;
