// `domain`: the box and the time interval.
import type { Resolver } from '../formula/resolve';
import { AlreadyReported, type Findings, InputError, type Span } from '../text/findings';
import { readInterval } from './definitions';
import type { Value } from './document';
import { AXIS_NAMES } from './keys';
import type { Axis, Interval } from './problem';
import { scalarOf } from './values';

/** Powers and volumes of larger or smaller lengths overflow, and nodes need digits to tell them apart. */
const [LARGEST, FEWEST_DIGITS] = [1e40, 1e-10];

export function readDomain(
  section: ReadonlyMap<string, Value>,
  span: Span,
  resolver: Resolver,
  findings: Findings,
): { axes: Axis[]; time?: Interval } {
  const names = AXIS_NAMES.filter((name) => section.has(name));
  const missing = AXIS_NAMES.slice(0, Math.max(names.length, 1)).find((name) => !section.has(name));
  if (missing)
    throw new InputError(`'domain' needs an interval for ${missing}, as in {${missing}: [0, 1], t: [0, 1]}.`, span);

  const intervals = [...section]
    .filter(([name]) => name !== 'inside')
    .map(([name, value]) => findings.attempt((): Axis => ({ name, ...readEnds(name, value, resolver) })));
  if (!intervals.every((interval) => interval !== undefined)) throw new AlreadyReported();
  const time = intervals.find(({ name }) => name === 't');
  return {
    axes: names.flatMap((name) => intervals.filter((interval) => interval.name === name)),
    time: time && { min: time.min, max: time.max },
  };
}

function readEnds(name: string, value: Value, resolver: Resolver): Interval {
  if (value.kind === 'list' && value.items.length === 2) {
    const ends = readInterval([scalarOf(value.items[0], 'a number'), scalarOf(value.items[1], 'a number')], resolver);
    const [length, size] = [ends.max - ends.min, Math.max(Math.abs(ends.min), Math.abs(ends.max))];
    if (size <= LARGEST && length >= Math.max(1 / LARGEST, FEWEST_DIGITS * size)) return ends;
    throw new InputError(
      `This interval is beyond the precision of the arithmetic. Shift or rescale ${name}.`,
      value.span,
    );
  }
  const decimals = value.kind === 'list' && value.items.length > 2 ? ' Write decimals with a point.' : '';
  throw new InputError(`Give the two ends of the interval, as in ${name}: [0, 1].${decimals}`, value.span);
}
