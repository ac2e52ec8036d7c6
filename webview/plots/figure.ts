// What every plot has: a title, a canvas, zoom, and saving as PNG or CSV.
import { Chart, type ChartConfiguration, type Plugin } from 'chart.js';
import { toCsv } from '../../solver/results/table-formats';
import type { Table } from '../../solver/results/tables';
import { button } from '../controls';
import { type Child, element, setChildren } from '../dom';
import { post } from '../host';
import { themeColours } from './theme';

type Point = { x: number; y: number };
export type Configuration = ChartConfiguration<'line', Point[]>;

const ZOOM_KEYS = new Map([
  ['+', 1.25],
  ['=', 1.25],
  ['-', 0.75],
]);

/** A saved picture needs a ground for its text. */
const ground: Plugin<'line'> = {
  id: 'ground',
  beforeDraw({ ctx, width, height }) {
    ctx.fillStyle = themeColours().background;
    ctx.fillRect(0, 0, width, height);
  },
};

export abstract class Figure {
  readonly node: HTMLElement;
  protected readonly frame: HTMLElement;
  protected readonly readout = element('span', { className: 'readout' });
  protected readonly canvas = element('canvas', { tabIndex: 0, role: 'img', title: '' });
  protected chart?: Chart<'line', Point[]>;
  private readonly title = element('h3');
  private readonly tools = element('span', { className: 'tools' });
  private readonly reset = button('Reset zoom', () => this.resetZoom(), 'icon');
  private zoom?: Record<string, { min: number; max: number }>;
  private axesKey = '';
  private draw?: () => void;

  constructor(private readonly plugins: Plugin<'line'>[] = []) {
    this.frame = element('div', { className: 'frame' }, this.canvas);
    this.reset.hidden = true;
    const save = [
      button('PNG', () => this.savePicture(), 'icon', 'Save the picture'),
      button('CSV', () => this.save('csv', toCsv(this.table())), 'icon', 'Save the data'),
    ];
    this.node = element(
      'figure',
      {},
      element('figcaption', {}, this.title, this.readout, this.tools, this.reset, ...save),
      this.frame,
    );
    this.canvas.ondblclick = () => this.resetZoom();
    this.canvas.onkeydown = ({ key }) => {
      if (key === '0') this.resetZoom();
      if (!ZOOM_KEYS.has(key)) return;
      this.chart?.zoom(ZOOM_KEYS.get(key)!);
      this.keepZoom();
    };
    // A chart cannot be laid out before its figure is on the page.
    new ResizeObserver(() => this.resized()).observe(this.node);
    new MutationObserver(() => this.draw?.()).observe(document.body, {
      attributeFilter: ['class', 'data-vscode-theme-id'],
    });
  }

  protected abstract table(): Table;

  protected resized(): void {
    this.draw?.();
  }

  /** The zoom is kept for as long as `axesKey` is. */
  protected present(
    title: string,
    tools: Child[],
    axesKey: string,
    configure: () => Pick<Configuration, 'data' | 'options'>,
    drag: 'zooms' | 'pans',
  ): HTMLElement {
    this.title.textContent = title;
    this.canvas.ariaLabel = `${title}. Press + or - to zoom, and 0 to reset.`;
    setChildren(this.tools, ...tools);
    if (axesKey !== this.axesKey) [this.zoom, this.axesKey] = [undefined, axesKey];
    this.draw = () => {
      if (this.node.clientWidth === 0) return;
      const { data, options = {} } = configure();
      const keepZoom = () => this.keepZoom();
      const gestures = {
        zoom: {
          wheel: { enabled: true, modifierKey: 'ctrl' as const },
          drag: { enabled: drag === 'zooms', threshold: 8 },
          onZoomComplete: keepZoom,
        },
        pan: { enabled: drag === 'pans', onPanComplete: keepZoom },
      };
      Object.assign(options, {
        animation: false,
        responsive: false,
        maintainAspectRatio: false,
        parsing: false,
        plugins: { ...options.plugins, zoom: gestures },
      });
      for (const [name, range] of Object.entries(this.zoom ?? {})) Object.assign(options.scales?.[name] ?? {}, range);
      this.reset.hidden = !this.zoom;
      this.chart ??= new Chart(this.canvas, { type: 'line', data, options, plugins: [ground, ...this.plugins] });
      Object.assign(this.chart, { data, options });
      if (this.chart.width !== this.frame.clientWidth || this.chart.height !== this.frame.clientHeight)
        this.chart.resize(this.frame.clientWidth, this.frame.clientHeight);
      this.chart.update('none');
    };
    this.draw();
    return this.node;
  }

  private keepZoom(): void {
    this.zoom = Object.fromEntries(
      Object.entries(this.chart?.scales ?? {}).map(([name, { min, max }]) => [name, { min, max }]),
    );
    this.reset.hidden = false;
  }

  private resetZoom(): void {
    this.zoom = undefined;
    this.draw?.();
  }

  private savePicture(): void {
    this.canvas.toBlob((blob) => void blob?.arrayBuffer().then((bytes) => this.save('png', new Uint8Array(bytes))));
  }

  private save(extension: string, contents: string | Uint8Array): void {
    post({ kind: 'save', name: `${this.title.textContent}.${extension}`, contents });
  }
}
