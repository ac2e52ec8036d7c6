import type { ScaleOptions } from 'chart.js';
import { brief } from '../../solver/text/wording';
import { themeColours } from './theme';

export interface AxisSpec {
  readonly title: string;
  readonly isLog?: boolean;
  readonly min?: number;
  readonly max?: number;
  /** Widen `min` and `max` to round numbers. */
  readonly isLoose?: boolean;
}

const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹';

/** As few digits as tell neighbouring ticks apart. */
export function tickLabel(value: number, spacing: number): string {
  if (Math.abs(value) < 1e-6 * spacing) return '0';
  const digits = Math.ceil(Math.log10(Math.abs(value) / spacing)) + 2;
  return brief(value, Math.min(15, Math.max(2, digits || 2))).replace(/^-/, '−');
}

export function decadeLabel(exponent: number): string {
  return Math.abs(exponent) < 3
    ? String(Number(`1e${exponent}`))
    : `10${String(exponent).replace(/./g, (digit) => SUPERSCRIPTS[Number(digit)] ?? '⁻')}`;
}

/** Whole decades, or 1, 2 and 5 when the range is short. */
function logTicks(min: number, max: number): number[] {
  const [low, high] = [Math.floor(Math.log10(min)), Math.ceil(Math.log10(max))];
  const span = Math.log10(max / min);
  const mantissas = span > 3 ? [1] : span > 0.8 ? [1, 2, 5] : [1, 1.5, 2, 3, 4, 5, 6, 8];
  const stride = Math.ceil((high - low) / 9) || 1;
  const decades = Array.from({ length: high - low + 1 }, (_, k) => low + k).filter(
    (exponent) => exponent % stride === 0,
  );
  const ticks = decades
    .flatMap((exponent) => mantissas.map((mantissa) => Number(`${mantissa}e${exponent}`)))
    .filter((value) => value >= min && value <= max);
  return ticks.length > 1 ? ticks : [min, max];
}

export function scaleOptions(
  { title, isLog, min, max, isLoose }: AxisSpec,
  isVertical: boolean,
): ScaleOptions<'linear' | 'logarithmic'> {
  const { text, grid, font } = themeColours();
  return {
    type: isLog ? 'logarithmic' : 'linear',
    ...(isLoose ? { suggestedMin: min, suggestedMax: max } : { min, max }),
    title: { display: true, text: title, color: text, font: { family: font }, padding: 2 },
    grid: { color: grid, tickLength: 5 },
    border: { color: grid },
    afterBuildTicks(scale) {
      if (isLog && scale.min > 0) scale.ticks = logTicks(scale.min, scale.max).map((value) => ({ value }));
    },
    ticks: {
      color: text,
      font: { family: font, size: 11 },
      maxRotation: 0,
      maxTicksLimit: isLog ? undefined : isVertical ? 8 : 9,
      includeBounds: false,
      callback(value, _index, ticks) {
        const exponent = Math.log10(Number(value));
        if (isLog && Math.log10(this.max / this.min) > 3) return decadeLabel(Math.round(exponent));
        return tickLabel(
          Number(value),
          isLog ? Math.min(Number(value), this.max - this.min) / 10 : Math.abs((ticks[1]?.value ?? 1) - ticks[0].value),
        );
      },
    },
  };
}
