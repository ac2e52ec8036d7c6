import { existsSync } from 'node:fs';
import { atLeast, jsonFrom, pathOf, REPEATS, report, solveTimed } from './measure.mjs';

// The ratio to reach with the file's method, and with only its space and time named.
const TARGETS = { 'riesz-2d': [2.5, 5], 'two-sided-3d': [2.5, 5], 'variable-1d': [1.5, 2.5], 'allen-cahn-2d': [1, 1] };
const PYTHON = process.env.PYTHON ?? (existsSync('/usr/bin/python3') ? '/usr/bin/python3' : 'python3');

function runPeer(problem, threads) {
  // These would hold OpenBLAS to an older processor's kernels.
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('OPENBLAS_')));
  try {
    return jsonFrom(PYTHON, [pathOf('peer.py'), problem, String(threads), String(REPEATS)], { env });
  } catch {
    throw new Error(`The peer did not run. It needs NumPy, SciPy and pyFFTW in ${PYTHON}; set PYTHON to use another.`);
  }
}

export function againstPeer() {
  for (const [problem, targets] of Object.entries(TARGETS)) {
    const peers = [1, 2].map((threads) => runPeer(problem, threads));
    const times = peers.flatMap(({ seconds }, k) =>
      Object.entries(seconds).map(([way, time]) => ({ way, time, threads: k + 1 })),
    );
    const best = times.reduce((a, b) => (b.time < a.time ? b : a));
    report(
      `${problem}: peer (${best.way}, ${best.threads} thread${best.threads > 1 ? 's' : ''})`,
      `${best.time.toFixed(2)} s`,
    );

    const file = pathOf(`problems/${problem}.fpde`);
    const own = solveTimed(file, 2);
    const auto = solveTimed(file, 2, [`method={space: ${own.method.space}, time: ${own.method.time}}`]);
    [own, auto].forEach(({ fields: { u }, method, median }, k) => {
      const difference = Math.max(Math.abs(u.max / peers[0].max - 1), Math.abs(u.integral / peers[0].integral - 1));
      if (!(difference < 1e-6)) throw new Error(`${problem}: the answers differ by ${difference}.`);
      const parts = [method.solver, method.preconditioner].filter(Boolean).join(' + ') || method.time;
      const ratio = best.time / median;
      report(
        `  ${k ? 'auto' : "the file's method"} (${parts})`,
        `${median.toFixed(2)} s, ratio ${ratio.toFixed(2)}`,
        atLeast(ratio, targets[k]),
      );
    });
  }
}
