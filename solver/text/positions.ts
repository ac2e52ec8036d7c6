import type { Span } from './findings';

/** Makes a function from offsets to lines and columns, both counted from 1. */
export function positionsIn(
  text: string,
): (span: Span) => { line: number; column: number; endLine: number; endColumn: number } {
  const lineStarts = [
    text.startsWith('\ufeff') ? 1 : 0,
    ...[...text.matchAll(/\r\n?|\n/g)].map((match) => match.index + match[0].length),
  ];
  const locate = (offset: number) => {
    const line = Math.max(
      0,
      lineStarts.findLastIndex((start) => start <= offset),
    );
    return [line + 1, Math.max(0, offset - lineStarts[line]) + 1];
  };
  return ({ start, end }) => {
    const [[line, column], [endLine, endColumn]] = [locate(start), locate(Math.max(start, end))];
    return { line, column, endLine, endColumn };
  };
}
