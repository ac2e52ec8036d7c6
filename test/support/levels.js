import { solve } from '../../solver';
import { textOf } from './problems';

/** The result of a run that may fail, with the first field's values at every level and all its messages as one text. */
export async function withLevels(problem) {
  const levels = [];
  const text = textOf({ ...problem, output: { frames: (problem.grid?.steps ?? 200) + 1 } });
  const result = await solve({ text }, { frame: ({ fields }) => levels.push([...fields[0].re]) });
  return { ...result, levels, said: result.diagnostics.map(({ message }) => message).join(' ') };
}
