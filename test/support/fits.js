import { fit } from '../../solver/studies/fit';
import { scratchFolder } from './command-line';
import { textOf } from './problems';

/** Fits all the parameters of a problem to a table. */
export function fitted(problem, options, header, rows) {
  return fit({
    text: textOf({ ...problem, fit: { data: 'data.csv', free: Object.keys(problem.parameters), ...options } }),
    directory: scratchFolder({ 'data.csv': [header, ...rows].join('\n') })(),
  });
}
