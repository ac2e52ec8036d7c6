import type { Chart, Plugin, Scale } from 'chart.js';
import type { Table } from '../../solver/results/tables';
import { brief } from '../../solver/text/wording';
import { type AxisSpec, decadeLabel, scaleOptions, tickLabel } from './axes';
import { type ColourMap, colourTable } from './colour-maps';
import { Figure } from './figure';
import { rasterize, type Surface, type Window } from './raster';
import { themeColours } from './theme';

export interface HeatMapSpec {
  readonly title: string;
  readonly surface: Surface;
  readonly x: Required<Pick<AxisSpec, 'title' | 'min' | 'max'>>;
  readonly y: HeatMapSpec['x'];
  readonly colours: { readonly map: ColourMap; readonly min: number; readonly max: number; readonly isLog: boolean };
  /** One unit is as long on both axes. */
  readonly hasTrueAspect: boolean;
}

// Fixed margins make the size of the picture known before the chart is laid out.
const [LEFT, BOTTOM, TOP, RIGHT] = [54, 42, 8, 76];
const MOST_OUTLINED_TRIANGLES = 12_000;

export class HeatMap extends Figure {
  private spec?: HeatMapSpec;
  private picture?: { key: string; surface: Surface; window: Window; values: Float32Array; image: HTMLCanvasElement };

  constructor() {
    const painter: Plugin<'line'> = { id: 'heat', afterDatasetsDraw: (chart) => this.paint(chart) };
    super([painter]);
    this.canvas.onpointermove = ({ offsetX, offsetY }) =>
      (this.readout.textContent = this.describeAt(offsetX, offsetY));
    this.canvas.onpointerleave = () => (this.readout.textContent = '');
  }

  show(spec: HeatMapSpec): HTMLElement {
    this.spec = spec;
    const configure = () => {
      this.fitFrame(spec);
      const x = {
        ...scaleOptions(spec.x, false),
        afterFit: (scale: Scale) => Object.assign(scale, { height: BOTTOM, paddingLeft: 0, paddingRight: 0 }),
      };
      const y = {
        ...scaleOptions(spec.y, true),
        afterFit: (scale: Scale) => Object.assign(scale, { width: LEFT, paddingTop: 0, paddingBottom: 0 }),
      };
      return {
        data: { datasets: [] },
        options: {
          layout: { padding: { top: TOP, right: RIGHT } },
          scales: { x, y },
          plugins: { legend: { display: false } },
        },
      };
    };
    return this.present(
      spec.title,
      [],
      JSON.stringify([spec.x.title, spec.x.min, spec.x.max, spec.y.title, spec.y.min]),
      configure,
      'pans',
    );
  }

  protected table(): Table {
    const { surface, x, y } = this.spec!;
    const placeOf = (k: number) =>
      surface.kind === 'mesh'
        ? [surface.corners[2 * k], surface.corners[2 * k + 1]]
        : [surface.x[k % surface.x.length], surface.y[Math.floor(k / surface.x.length)]];
    const rows = Array.from(surface.values, (value, k) => [...placeOf(k), value]).filter(
      (row) => !Number.isNaN(row[2]),
    );
    return { columns: [x, y, { title: 'value' }].map(({ title }) => ({ title })), rows };
  }

  private fitFrame({ x, y, hasTrueAspect }: HeatMapSpec): void {
    const widest = this.node.clientWidth - LEFT - RIGHT;
    const aspect = Math.min(10, Math.max(0.05, (y.max - y.min) / (x.max - x.min)));
    const height = hasTrueAspect ? Math.min(widest * aspect, Math.max(240, innerHeight - 400)) : 200;
    this.frame.style.width = `${Math.round(hasTrueAspect ? height / aspect : widest) + LEFT + RIGHT}px`;
    this.frame.style.height = `${Math.round(height) + TOP + BOTTOM}px`;
  }

  private paint({ ctx, chartArea, scales }: Chart): void {
    const { surface, colours } = this.spec!;
    const { left, top, width, height } = chartArea;
    if (!(width >= 1 && height >= 1)) return;
    const ratio = Math.min(devicePixelRatio, 1.5);
    const window: Window = {
      width: Math.round(width * ratio),
      height: Math.round(height * ratio),
      x: { min: scales.x.min, max: scales.x.max },
      y: { min: scales.y.min, max: scales.y.max },
    };
    const key = JSON.stringify([window, colours]);
    if (this.picture?.key !== key || this.picture.surface !== surface) {
      const values = rasterize(surface, window, colours.map !== 'cyclic');
      this.picture = { key, surface, window, values, image: imageOf(values, window.width, colours) };
    }
    ctx.drawImage(this.picture.image, left, top, width, height);
    if (surface.kind === 'mesh' && surface.values.length <= 3 * MOST_OUTLINED_TRIANGLES)
      outlineTriangles(ctx, surface.corners, scales.x, scales.y);
    drawColourBar(ctx, left + width + 10, top, height, colours);
  }

  private describeAt(pixelX: number, pixelY: number): string {
    if (!this.chart || !this.picture || !this.spec) return '';
    const { chartArea, scales } = this.chart;
    const { window, values } = this.picture;
    const [across, down] = [(pixelX - chartArea.left) / chartArea.width, (pixelY - chartArea.top) / chartArea.height];
    const value =
      across >= 0 && across < 1
        ? values[Math.floor(across * window.width) + window.width * Math.floor(down * window.height)]
        : NaN;
    const place = `${this.spec.x.title} = ${brief(scales.x.getValueForPixel(pixelX) ?? NaN, 3)}, ${this.spec.y.title} = ${brief(scales.y.getValueForPixel(pixelY) ?? NaN, 3)}`;
    return Number.isFinite(value) ? `${brief(value, 4)} at ${place}` : '';
  }
}

function imageOf(
  values: Float32Array,
  width: number,
  { map, min, max, isLog }: HeatMapSpec['colours'],
): HTMLCanvasElement {
  const table = colourTable(map);
  const data = new ImageData(width, values.length / width);
  const pixels = new Uint32Array(data.data.buffer);
  const [low, high] = isLog ? [Math.log(min), Math.log(max)] : [min, max];
  for (let k = 0; k < values.length; k++) {
    const level = (256 * ((isLog ? Math.log(Math.abs(values[k])) : values[k]) - low)) / (high - low);
    if (!Number.isNaN(level)) pixels[k] = table[Math.max(0, Math.min(255, Math.floor(level)))];
  }
  const image = Object.assign(document.createElement('canvas'), { width, height: data.height });
  image.getContext('2d')?.putImageData(data, 0, 0);
  return image;
}

function outlineTriangles(ctx: CanvasRenderingContext2D, corners: Float64Array, x: Scale, y: Scale): void {
  ctx.save();
  ctx.beginPath();
  ctx.rect(x.left, y.top, x.width, y.height);
  ctx.clip();
  ctx.beginPath();
  for (let first = 0; first < corners.length; first += 6) {
    const corner = (k: number) =>
      [x.getPixelForValue(corners[first + 2 * k]), y.getPixelForValue(corners[first + 2 * k + 1])] as const;
    ctx.moveTo(...corner(2));
    for (const k of [0, 1, 2]) ctx.lineTo(...corner(k));
  }
  Object.assign(ctx, { strokeStyle: '#ffffff38', lineWidth: 0.5 });
  ctx.stroke();
  ctx.restore();
}

function drawColourBar(
  ctx: CanvasRenderingContext2D,
  left: number,
  top: number,
  height: number,
  colours: HeatMapSpec['colours'],
): void {
  const { text, font } = themeColours();
  const ramp = Float32Array.from({ length: 256 }, (_, k) => 255.5 - k);
  ctx.drawImage(imageOf(ramp, 1, { map: colours.map, min: 0, max: 256, isLog: false }), left, top, 12, height);
  const [low, high] = colours.isLog ? [Math.log10(colours.min), Math.log10(colours.max)] : [colours.min, colours.max];
  const rough = (high - low) / Math.max(2, Math.min(6, height / 40));
  const decade = 10 ** Math.floor(Math.log10(rough));
  const spacing = Math.max(colours.isLog ? 1 : 0, decade * ([1, 2, 5].find((step) => step * decade >= rough) ?? 10));
  ctx.save();
  Object.assign(ctx, { fillStyle: text, font: `11px ${font}`, textAlign: 'left', textBaseline: 'middle' });
  for (
    let count = 0, value = Math.ceil(low / spacing - 1e-6) * spacing;
    value <= high + 1e-6 * spacing && count < 20;
    value += spacing, count++
  ) {
    const at = top + (height * (high - value)) / (high - low);
    ctx.fillRect(left + 12, at - 0.5, 3, 1);
    ctx.fillText(colours.isLog ? decadeLabel(Math.round(value)) : tickLabel(value, spacing), left + 18, at);
  }
  ctx.restore();
}
