// The fields of a problem are the names that its equations differentiate.
import { type Expression, nodesOf, type OperatorCall } from '../formula/expression';
import { CONSTANTS, type Names, Resolver } from '../formula/resolve';
import type { EquationSyntax } from '../formula/syntax';
import { InputError, type Span } from '../text/findings';
import { listed } from '../text/wording';
import { AXIS_NAMES } from './keys';

export function findFields(equations: readonly EquationSyntax[], names: Names): string[] {
  const resolver = new Resolver({ ...names, open: true });
  const sides = equations.flatMap(({ left, right }) => [resolver.resolve(left), resolver.resolve(right)]);
  const calls = nodesOf(...sides).filter((node) => node.kind === 'operator');
  // Fields with a time derivative come first, in the order of their equations.
  const isInTime = (call: OperatorCall) => Number(call.name === 'dt' || call.name === 'caputo');
  calls.sort((first, second) => isInTime(second) - isInTime(first));

  const fields = new Map<string, Span>();
  const collect = (accept: (operand: Expression, name: string) => boolean) => {
    for (const { args, argumentSpans } of calls) {
      for (const name of args[0].variables) {
        const isFree = !name.startsWith('#') && ![...AXIS_NAMES, 't'].includes(name) && !fields.has(name);
        if (isFree && accept(args[0], name)) fields.set(name, argumentSpans[0]);
      }
    }
  };
  collect((operand) => operand.kind === 'variable');
  // Only a field that never stands alone, as in dt(2*u), is looked for inside an operand.
  if (fields.size < equations.length) {
    collect((operand, name) => !CONSTANTS.has(name) && nodesOf(operand).every((node) => node.kind !== 'operator'));
  }
  if (fields.size > equations.length) {
    const count = equations.length === 1 ? 'there is 1 equation' : `there are ${equations.length} equations`;
    const advice = "Give each field an equation, or put a known quantity under 'parameters' or 'define'.";
    throw new InputError(
      `${listed([...fields.keys()], 'and')} are differentiated, but ${count}. ${advice}`,
      [...fields.values()][equations.length],
    );
  }
  return [...fields.keys()];
}
