import type { Table } from '../../solver/results/tables';
import { brief } from '../../solver/text/wording';
import type { Child } from '../dom';
import { type AxisSpec, scaleOptions } from './axes';
import { type Configuration, Figure } from './figure';
import { themeColours } from './theme';

export interface Series {
  readonly label: string;
  readonly x: ArrayLike<number>;
  readonly y: ArrayLike<number>;
  /** A guide is dashed and grey. */
  readonly style?: 'line' | 'marked' | 'points' | 'dashed' | 'guide';
  /** An index into the palette; the default is the series' own. */
  readonly colour?: number;
}

export interface LinePlotSpec {
  readonly title: string;
  readonly x: AxisSpec;
  readonly y: AxisSpec;
  readonly series: readonly Series[];
  readonly tools?: Child[];
}

const MOST_POINTS = 5000;

export class LinePlot extends Figure {
  private spec?: LinePlotSpec;

  show(spec: LinePlotSpec): HTMLElement {
    this.spec = spec;
    this.frame.classList.toggle('crowded', spec.series.length > 8);
    return this.present(
      spec.title,
      spec.tools ?? [],
      JSON.stringify([spec.x.title, spec.x.isLog, spec.y.title, spec.y.isLog]),
      () => configure(spec),
      'zooms',
    );
  }

  protected table(): Table {
    const { x, y, series } = this.spec!;
    const rows = series.flatMap((own) => Array.from(own.x, (position, k) => [own.label, position, own.y[k]]));
    return { columns: [{ title: 'series' }, { title: x.title }, { title: y.title }], rows };
  }
}

/** What a log axis cannot show becomes a gap. */
function pointsOf({ x, y }: Series, spec: LinePlotSpec): { x: number; y: number }[] {
  const stride = Math.ceil(x.length / MOST_POINTS);
  const points = [];
  for (let k = (x.length - 1) % stride; k < x.length; k += stride) {
    if (!spec.x.isLog || x[k] > 0) points.push({ x: x[k], y: spec.y.isLog && !(y[k] > 0) ? NaN : y[k] });
  }
  return points;
}

/** A margin around the data, so that no marker sits on the frame. */
function withMargin(axis: AxisSpec, values: number[], share: number): AxisSpec {
  const finite = values.filter(Number.isFinite);
  if (axis.min !== undefined || finite.length === 0) return axis;
  const [min, max] = [finite.reduce((a, b) => Math.min(a, b)), finite.reduce((a, b) => Math.max(a, b))];
  if (axis.isLog)
    return { ...axis, min: min / (max / min) ** share / (1 + share), max: max * (max / min) ** share * (1 + share) };
  const margin = max - min > 1e-13 * Math.abs(max) ? share * (max - min) : Math.abs(max) / 10 || 1;
  return { ...axis, min: min - margin, max: max + margin };
}

function configure(spec: LinePlotSpec): Pick<Configuration, 'data' | 'options'> {
  const { series: palette, text, muted, font } = themeColours();
  const datasets = spec.series.map((series, index) => {
    const { label, style = 'line', colour = index } = series;
    const paint = style === 'guide' ? muted : palette[colour % palette.length];
    const isDashed = style === 'dashed' || style === 'guide';
    return {
      label,
      data: pointsOf(series, spec),
      borderColor: paint,
      backgroundColor: paint,
      borderWidth: style === 'points' ? 0 : isDashed ? 1.5 : 2,
      borderDash: isDashed || colour >= palette.length ? [6, 4] : [],
      order: style === 'dashed' ? 0 : 1,
      pointStyle: style === 'marked' || style === 'points' ? 'circle' : 'line',
      pointBorderWidth: 2,
      showLine: style !== 'points',
      pointRadius: style === 'marked' ? 2.5 : style === 'points' ? (series.x.length > 150 ? 1 : 2) : 0,
    };
  });
  const points = datasets.flatMap(({ data }) => data);
  const hasMarkers = datasets.some(({ pointRadius }) => pointRadius > 0);
  return {
    data: { datasets },
    options: {
      layout: { padding: { top: 6, right: 12 } },
      interaction: { mode: 'nearest', intersect: false },
      scales: {
        x: scaleOptions(
          withMargin(
            spec.x,
            points.map(({ x }) => x),
            hasMarkers ? 0.04 : 0,
          ),
          false,
        ),
        y: scaleOptions(
          withMargin(
            spec.y,
            points.map(({ y }) => y),
            0.05,
          ),
          true,
        ),
      },
      plugins: {
        legend: {
          display: datasets.length > 1,
          position: 'bottom',
          labels: {
            color: text,
            font: { family: font, size: 11 },
            usePointStyle: true,
            boxHeight: 6,
            sort: (a, b) => (a.datasetIndex ?? 0) - (b.datasetIndex ?? 0),
            filter: (item, { datasets: all }) =>
              all.findIndex(({ label }) => label === item.text) === item.datasetIndex,
          },
        },
        tooltip: {
          displayColors: false,
          callbacks: {
            title: ([item]) => item.dataset.label,
            label: ({ parsed }) => `${brief(parsed.x ?? NaN)}, ${brief(parsed.y ?? NaN)}`,
          },
        },
      },
    },
  };
}
