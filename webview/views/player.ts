import type { DisplayFrame } from '../../solver/results/display';
import { brief } from '../../solver/text/wording';
import { button, slider } from '../controls';
import { element, row } from '../dom';
import { prefer, preferences } from '../host';

const FRAME_MILLISECONDS = 80;

/** Play and scrub. It holds a time, not an index, so it stays put when a new run arrives; at the end it follows the run. */
export class Player {
  readonly node: HTMLElement;
  private frames: readonly DisplayFrame[] = [];
  private timer?: number;
  private readonly toggle = button('Play', () => (this.timer === undefined ? this.play() : this.pause()));
  private readonly scrubber = slider('Time', (index) => {
    this.pause();
    this.goTo(index);
  });
  private readonly clock = element('output', { className: 'clock' });

  constructor(private readonly redraw: () => void) {
    this.node = row(this.toggle, this.scrubber, this.clock);
    this.node.classList.add('player');
  }

  /** Returns the index of the frame to draw. */
  over(frames: readonly DisplayFrame[]): number {
    this.frames = frames;
    const index = nearestFrame(frames, Number(preferences.time ?? Infinity));
    Object.assign(this.scrubber, {
      max: String(frames.length - 1),
      value: String(index),
      ariaValueText: `t = ${brief(frames[index].time, 4)}`,
    });
    this.clock.textContent = this.scrubber.ariaValueText;
    return index;
  }

  private goTo(index: number): void {
    prefer('time', index < this.frames.length - 1 ? this.frames[index].time : undefined);
    this.redraw();
  }

  private play(): void {
    if (preferences.time === undefined) this.goTo(0);
    this.toggle.textContent = 'Pause';
    this.timer = window.setInterval(() => {
      if (preferences.time === undefined || !this.node.isConnected) this.pause();
      else this.goTo(nearestFrame(this.frames, Number(preferences.time)) + 1);
    }, FRAME_MILLISECONDS);
  }

  private pause(): void {
    clearInterval(this.timer);
    this.timer = undefined;
    this.toggle.textContent = 'Play';
  }
}

export function nearestFrame(frames: readonly DisplayFrame[], time: number): number {
  const after = frames.findIndex((frame) => frame.time >= time);
  if (after < 0) return frames.length - 1;
  return after > 0 && time - frames[after - 1].time < frames[after].time - time ? after - 1 : after;
}
