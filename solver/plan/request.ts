// The file's `method`, checked against the declared names.
import { type Option, type Slot, SLOTS } from '../method/part';
import type { Value } from '../problem/document';
import type { Problem } from '../problem/problem';
import { isAuto } from '../problem/requests';
import { keyed, readChoice } from '../problem/values';
import { AlreadyReported, type Findings } from '../text/findings';
import { METHOD_KEYS, PARTS } from './parts';

export type Named = Readonly<Partial<Record<Slot, string>>>;

const SLOT_NOUNS: Record<Slot, string> = {
  space: 'space scheme',
  time: 'time scheme',
  splitting: 'splitting',
  solver: 'solver',
  preconditioner: 'preconditioner',
};

export class MethodRequest {
  readonly named: Named;
  /** Every key that is given and not `auto`. */
  readonly given: ReadonlyMap<string, Value>;
  private readonly values = new Map<Option<unknown>, unknown>();

  constructor(
    private readonly problem: Problem,
    findings: Findings,
  ) {
    this.given = new Map([...keyed(problem.method, METHOD_KEYS, findings)].filter(([, value]) => !isAuto(value)));
    const nameIn = (slot: Slot) => {
      const value = this.given.get(slot);
      return (
        value &&
        findings.attempt(() =>
          readChoice(
            value,
            SLOT_NOUNS[slot],
            PARTS[slot].map(({ name }) => name),
          ),
        )
      );
    };
    this.named = Object.fromEntries(SLOTS.map((slot) => [slot, nameIn(slot)]));
    if (findings.hasErrors) throw new AlreadyReported();
  }

  /** The option's value, if the file gives one. */
  read<T>(option: Option<T>): T | undefined {
    const value = this.given.get(option.key);
    if (value && !this.values.has(option)) this.values.set(option, option.read(value, this.problem));
    return this.values.get(option) as T | undefined;
  }
}
