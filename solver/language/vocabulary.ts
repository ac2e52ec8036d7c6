// The fixed words that are valid at a place in the file, each with its help.
import type { Part, Slot } from '../method/part';
import { ALL_OPTIONS, PARTS, SLOT_SUMMARIES } from '../plan/parts';
import { AXIS_NAMES, SECTION_KEYS, TOP_KEYS } from '../problem/keys';

export type Words = ReadonlyMap<string, string>;

const wordsOf = (record: Readonly<Record<string, string>> = {}): Words => new Map(Object.entries(record));

const CONDITIONS = {
  exact: 'The values of the exact solution.',
  reflecting: 'No flux through the side, so that mass is kept.',
  periodic: 'The two ends of the axis are joined.',
};

export function isSlot(key: string): key is Slot {
  return Object.hasOwn(PARTS, key);
}

function describePart({ summary, reference }: Part): string {
  return reference ? `${summary}\n\n${reference}.` : summary;
}

export function keysUnder([section, ...deeper]: readonly string[]): Words {
  if (section === undefined) return wordsOf(TOP_KEYS);
  if (section === 'boundary') {
    const sides = AXIS_NAMES.flatMap((axis): [string, string][] => [
      [axis, `Both ends of ${axis}.`],
      [`${axis}-min`, `The lower end of ${axis}.`],
      [`${axis}-max`, `The upper end of ${axis}.`],
    ]);
    return new Map([...sides, ['outside', 'A constant value on and beyond the boundary.']]);
  }
  if (deeper[0] === 'probes') return new Map(AXIS_NAMES.map((axis) => [axis, `The probe's ${axis}.`]));
  if (deeper.length > 0) return new Map();
  if (section === 'method')
    return new Map([
      ...Object.entries(SLOT_SUMMARIES),
      ...ALL_OPTIONS.map(({ key, summary }) => [key, summary] as const),
    ]);
  return wordsOf(Object.hasOwn(SECTION_KEYS, section) ? SECTION_KEYS[section as keyof typeof SECTION_KEYS] : undefined);
}

export function valuesUnder([section, key]: readonly string[]): Words {
  if (section === 'boundary') return wordsOf(CONDITIONS);
  if (section === 'manufacture')
    return wordsOf({ true: TOP_KEYS.manufacture, false: 'The equation is solved as typed.' });
  if (section === 'fit' && key === 'weights')
    return wordsOf({ none: SECTION_KEYS.fit.weights, inverse: SECTION_KEYS.fit.weights });
  if (section !== 'method' || key === undefined) return new Map();
  if (!isSlot(key))
    return new Map(
      ALL_OPTIONS.filter((option) => option.key === key).flatMap(({ choices = [], summary }) =>
        choices.map((choice) => [choice, summary]),
      ),
    );
  const parts: readonly Part[] = PARTS[key];
  return new Map([
    ['auto', 'The fastest stable choice of at least second order that fits.'],
    ...parts.map((part) => [part.name, describePart(part)] as const),
  ]);
}
