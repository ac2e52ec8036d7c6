// From a slider's input to the next painted frame with new numbers, in a real VS Code. Run `npm run test:editor` once first.
import { Editor } from '../editor/editor.mjs';
import { atMost, median, report } from './measure.mjs';

const PROBLEM = `parameters: {alpha: '1.5 in [1.1, 2]'}
domain: {x: [0, 1], t: [0, 1]}
equation: dt(u) = 0.05*riesz(u, x, alpha) + u*(1 - u)
initial: sin(pi*x)^2
grid: {cells: 256, steps: 200}
`;
const [WARM_UP, MOVES] = [5, 15];

/** Runs in the webview. */
async function redrawMilliseconds(slider, value) {
  const page = slider.ownerDocument;
  const nextFrame = () => new Promise((resolve) => page.defaultView.requestAnimationFrame(resolve));
  const shown = () => page.querySelector('.summary')?.textContent;
  const [before, start] = [shown(), performance.now()];
  slider.value = value;
  slider.dispatchEvent(new Event('input', { bubbles: true }));
  while (shown() === before || !shown()) await nextFrame();
  await nextFrame();
  return performance.now() - start;
}

export async function slider() {
  const editor = await Editor.start({ 'fisher.fpde': PROBLEM });
  try {
    await editor.run('fisher.fpde');
    await editor.dashboard.locator('.summary').waitFor();
    const times = [];
    for (let move = 0; move < WARM_UP + MOVES; move++) {
      await editor.page.waitForTimeout(400);
      const control = editor.dashboard.getByRole('slider', { name: 'alpha', exact: true });
      times.push(await control.evaluate(redrawMilliseconds, String(1.2 + 0.035 * move)));
    }
    const time = median(times.slice(WARM_UP));
    report('slider to redraw, 256 cells and 200 steps', `${time.toFixed(0)} ms`, atMost(time, 100));
  } finally {
    await editor.stop();
  }
}
