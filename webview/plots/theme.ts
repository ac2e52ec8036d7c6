import {
  Chart,
  Legend,
  LinearScale,
  LineController,
  LineElement,
  LogarithmicScale,
  PointElement,
  Tooltip,
} from 'chart.js';
import zoom from 'chartjs-plugin-zoom';

Chart.register(LineController, LineElement, PointElement, LinearScale, LogarithmicScale, Legend, Tooltip, zoom);

// The palette of Okabe and Ito, which stays distinct under colour blindness; lighter on dark themes.
const ON_LIGHT = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#7a5195', '#8c8c00'];
const ON_DARK = ['#56b4e9', '#e69f00', '#2fd0a0', '#e58fbf', '#f0e442', '#ff7a45', '#b39ddb', '#4d8fff'];

export function themeColours() {
  const style = getComputedStyle(document.body);
  const variable = (name: string) => style.getPropertyValue(`--vscode-${name}`).trim();
  const isLight = document.body.matches('.vscode-light, .vscode-high-contrast-light');
  return {
    text: variable('editor-foreground'),
    muted: variable('descriptionForeground'),
    background: variable('editor-background'),
    grid: document.body.matches('[class*=high-contrast]') ? '#88888888' : '#88888830',
    font: variable('font-family'),
    series: isLight ? ON_LIGHT : ON_DARK,
  };
}
