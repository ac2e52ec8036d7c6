import type { Work } from '../../space/general/system/work';

/** The interval has this many equal parts, and the pace is that of the cheapest of the last few, so that the cost of a start or a pulse is left out. */
const [PARTS, FEWEST_PARTS] = [40, 4];

/** Ends a run as soon as its pace shows that it will not finish within the work that is allowed. */
export class Pace {
  private readonly costs: number[] = [];
  private spent: number;
  private parts = 0;

  constructor(private readonly work: Work) {
    this.spent = work.spent;
  }

  /** `share` is the part of the interval that is done. */
  reached(share: number): void {
    const { costs, work } = this;
    const fresh = Math.floor(share * PARTS) - this.parts;
    if (fresh <= 0) return;
    // A step over several parts is still one measurement, and shows no trend.
    costs.push((work.spent - this.spent) / fresh);
    [this.spent, this.parts] = [work.spent, this.parts + fresh];
    const recent = costs.slice(-FEWEST_PARTS);
    // The steps of a decaying solution lengthen, which only a steady or rising cost rules out.
    const isSteady =
      recent.length === FEWEST_PARTS && Math.min(...recent.slice(2)) > 0.8 * Math.min(...recent.slice(0, 2));
    if (isSteady && costs.length > FEWEST_PARTS) work.foresee(Math.min(...recent) * (PARTS - this.parts));
  }
}
