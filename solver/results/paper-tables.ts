// A paper's tables with the published and the computed values side by side.
import type { ReproducedPaper, ReproducedRow } from './reports';
import { type Column, type Table, tableFrom } from './tables';

function formatOf(quantity: string): Column['format'] {
  return quantity.startsWith('iterations')
    ? 'two-decimals'
    : /mass|energy|peak/.test(quantity)
      ? 'eight-digits'
      : 'exponent';
}

/** The rows that were run. */
export function sideBySide({
  tables,
}: ReproducedPaper): { name: string; caption: string; table: Table; notes: string[] }[] {
  return tables.flatMap(({ name, caption, rows }) => {
    const run = rows.filter(({ status }) => status !== 'skipped');
    if (run.length === 0) return [];
    const table = tableFrom(run, [
      ...Object.keys(run[0].settings).map((key) => [key, ({ settings }: ReproducedRow) => settings[key]] as const),
      ...run[0].values.flatMap(({ quantity }, k) =>
        (['published', 'corrected', 'computed'] as const).map(
          (key) =>
            [
              key === 'published' ? `published ${quantity}` : key,
              ({ values }: ReproducedRow) => values[k][key],
              formatOf(quantity),
            ] as const,
        ),
      ),
      ['result', ({ status, values }) => (values[0].corrected === undefined ? status : `misprinted; ${status}`)],
    ]);
    return [{ name, caption, table, notes: [...new Set(run.flatMap(({ note }) => note ?? []))] }];
  });
}

export function tallyOf({ tables }: ReproducedPaper): string {
  const count = (...wanted: ReproducedRow['status'][]) =>
    tables.flatMap(({ rows }) => rows).filter(({ status }) => wanted.includes(status)).length;
  return `${count('matches')} rows match, ${count('differs', 'failed')} do not, ${count('skipped')} were not run`;
}
