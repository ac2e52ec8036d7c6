// E(a, b, z) = the sum over k of z^k/gamma(a k + b), for real z: by that series near zero, by its asymptotic series far
// out, and between them as the inverse Laplace transform at t = 1 of s^(a - b)/(s^a - z).
import { reciprocalGamma } from './special-functions';

const SERIES_RADIUS = 0.5;
const MOST_TERMS = 64;
const MOST_KEPT = 64;
const LARGEST_ORDER = 100;
const LARGEST_SHIFT = 170;

const kept = new Map<string, MittagLeffler>();
let latest: MittagLeffler | undefined;

export function mittagLeffler(a: number, b: number, z: number): number {
  if (!(a > 0 && a <= LARGEST_ORDER && Math.abs(b) <= LARGEST_SHIFT)) return NaN;
  if (a === 1 && b === 1) return Math.exp(z);
  if (latest?.a !== a || latest.b !== b) {
    if (kept.size > MOST_KEPT) kept.clear();
    const key = `${a} ${b}`;
    kept.set(key, (latest = kept.get(key) ?? new MittagLeffler(a, b)));
  }
  return latest.at(z);
}

/** Keeps what depends on a and b alone, so that a value costs some forty divisions. */
class MittagLeffler {
  private readonly coefficients = new Map<number, number[]>();
  private readonly rules: Float64Array[] = [];
  /** The contour is the parabola s = apex (1 + i u)^2, which passes near the saddle point of exp(s) s^-b. */
  private readonly apex: number;
  private readonly step: number;

  constructor(
    readonly a: number,
    readonly b: number,
  ) {
    this.apex = Math.max(1.5, b);
    this.step = (2 * Math.PI) / (48 + 5 * this.apex);
  }

  at(z: number): number {
    const { a, b } = this;
    if (Math.abs(z) <= SERIES_RADIUS) return reciprocalGamma(b) + this.series(z, a);
    const radius = Math.abs(z) ** (1 / a);
    if (z > 0 && radius === Infinity) return Infinity;
    const isFar = Math.abs(z) > 4 && radius > 45 + 2 * Math.abs(b);
    return isFar ? this.residues(z, radius) - this.series(1 / z, -a, radius / a) : this.inversion(z, radius);
  }

  /** The sum from k = 1 of w^k/gamma(b + stride k). The asymptotic series must stop at its smallest term. */
  private series(w: number, stride: number, terms = MOST_TERMS): number {
    let table = this.coefficients.get(stride);
    if (!table) {
      table = Array.from({ length: MOST_TERMS + 1 }, (_, k) => reciprocalGamma(this.b + stride * k));
      this.coefficients.set(stride, (table = table.map((value) => (Number.isFinite(value) ? value : 0))));
    }
    let sum = 0;
    for (let k = Math.min(MOST_TERMS, Math.floor(terms)); k >= 1; k--) sum = (sum + table[k]) * w;
    return sum;
  }

  /** The trapezoidal rule, on whichever of two staggered sets of nodes keeps clear of the poles. */
  private inversion(z: number, radius: number): number {
    const root = Math.sqrt(radius / this.apex);
    const distance = (angle: number) => Math.abs(root * Math.cos(angle / 2) - 1);
    const nearest = this.poleAngles(z).sort((first, second) => distance(first) - distance(second))[0] ?? 0;
    const position = (root * Math.sin(nearest / 2)) / this.step;
    const stagger = Math.abs(position - Math.round(position)) < 0.25 ? 1 : 0;
    const rule = (this.rules[stagger] ??= this.rule(stagger / 2));
    let sum = 0;
    for (let k = 0; k < rule.length; k += 4) {
      const re = rule[k + 2] - z;
      const im = rule[k + 3];
      sum += (rule[k] * re + rule[k + 1] * im) / (re * re + im * im);
    }
    return sum + this.residues(z, radius, stagger / 2);
  }

  /** For each node with u >= 0, its complex weight and s^a. */
  private rule(offset: number): Float64Array {
    const { a, b, apex, step } = this;
    const entries: number[] = [];
    for (let u = offset * step; apex * u * u < 45 + 4 * Math.max(0, -b); u += step) {
      const [logModulus, angle] = [Math.log(apex * (1 + u * u)), 2 * Math.atan(u)];
      const size = ((u === 0 ? 1 : 2) * step * Math.sqrt(apex)) / Math.PI;
      const weight = size * Math.exp(apex * (1 - u * u) + (a - b + 0.5) * logModulus);
      const phase = 2 * apex * u + (a - b + 0.5) * angle;
      const power = Math.exp(a * logModulus);
      entries.push(weight * Math.cos(phase), weight * Math.sin(phase));
      entries.push(power * Math.cos(a * angle), power * Math.sin(a * angle));
    }
    return Float64Array.from(entries);
  }

  /** The arguments in [0, pi] of the roots of s^a = z. */
  private poleAngles(z: number): number[] {
    const angles = [];
    for (let turn = z > 0 ? 0 : 1; turn <= this.a; turn += 2) angles.push((Math.PI * turn) / this.a);
    return angles;
  }

  /**
   * The sum of the residues s^(1 - b) exp(s)/a. With the nodes' `offset`, each is divided by
   * 1 - exp(-2 pi i (u/step - offset)), which removes the pole's part of the quadrature error on either side of the
   * contour: that keeps the function continuous in the order.
   */
  private residues(z: number, radius: number, offset?: number): number {
    const { a, b, apex, step } = this;
    const root = Math.sqrt(radius / apex);
    let sum = 0;
    for (const angle of this.poleAngles(z)) {
      let [re, im] = [1, 0];
      if (offset !== undefined) {
        const height = 1 - root * Math.cos(angle / 2);
        if (height > 0.75) continue;
        const turn = 2 * Math.PI * ((root * Math.sin(angle / 2)) / step - offset);
        const growth = Math.exp((2 * Math.PI * height) / step);
        [re, im] = [1 - growth * Math.cos(turn), growth * Math.sin(turn)];
      }
      // cos(pi/2) is not exactly zero, and a large radius would turn that into growth.
      const size = Math.exp(radius * Math.sin(Math.PI / 2 - angle) + (1 - b) * Math.log(radius)) / a;
      const phase = radius * Math.sin(angle) + (1 - b) * angle;
      const copies = angle === 0 || angle === Math.PI ? 1 : 2;
      if (size > 0) sum += (copies * size * (Math.cos(phase) * re + Math.sin(phase) * im)) / (re * re + im * im);
    }
    return sum;
  }
}
