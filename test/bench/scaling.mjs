import { atMost, jsonFrom, median, pathOf, REPEATS, report } from './measure.mjs';

const probe = (...args) => jsonFrom(process.execPath, [pathOf('probe.mjs'), ...args.map(String)]);

function perUnknown(dimensions, cells) {
  const steps = Math.ceil(3e6 / cells ** dimensions) + 1;
  return median(
    Array.from({ length: REPEATS }, () => probe(dimensions, cells, steps)).map(
      (run) => run.iterationMilliseconds / run.unknowns,
    ),
  );
}

export function scaling() {
  // About ten times the unknowns, at sizes whose transforms are alike.
  for (const [dimensions, small, large] of [
    [1, 32_768, 327_680],
    [2, 320, 1024],
    [3, 60, 128],
  ]) {
    const growth = (10 * perUnknown(dimensions, large)) / perUnknown(dimensions, small);
    report(
      `${dimensions}D, ${small} to ${large} cells: time per iteration for 10x`,
      `${growth.toFixed(1)}-fold`,
      atMost(growth, 13),
    );
  }
  const base = perUnknown(2, 512);
  for (const cells of [500, 521, 600]) {
    const ratio = perUnknown(2, cells) / base;
    report(`2D, ${cells} cells against 512, per unknown`, ratio.toFixed(2), atMost(ratio, 2.5));
  }
}

export function memory() {
  for (const [dimensions, cells] of [
    [2, 4096],
    [3, 256],
  ]) {
    const { peakBytes, unknowns } = probe(dimensions, cells, 2);
    report(
      `${dimensions}D, ${cells} cells: peak bytes per unknown`,
      (peakBytes / unknowns).toFixed(0),
      atMost(peakBytes / unknowns, 150),
    );
  }
  const [few, many] = [2000, 20_000].map((steps) => probe(2, 64, steps).peakBytes / 2 ** 20);
  report('2D, 64 cells: peak MB with 2000 and 20000 steps', `${few.toFixed(0)}, ${many.toFixed(0)}`);
}
