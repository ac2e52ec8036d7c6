// Draws problems whose solutions are known in closed form, in random units and with random offsets.
import { RANDOM } from '../../solver/formula/random';

/** Each takes a source of numbers, and gives a file in the variables s = (x - x0)/L, tau = t/T and w = (u - u0)/U. */
const FAMILIES = {
  'a step that diffuses': ({ between, logBetween }) => {
    const [D, at] = [logBetween(1e-7, 1e-3), between(0.35, 0.65)];
    return {
      rate: `${D}*L^2*dxx(u)`,
      initial: `s < ${at}`,
      exact: `erfc((s - ${at})/sqrt(${4 * D}*tau))/2`,
      boundary: 'neumann',
    };
  },
  'a wall that is heated at once': ({ logBetween }) => {
    const D = logBetween(1e-8, 3e-3);
    return {
      rate: `${D}*L^2*dxx(u)`,
      initial: '0',
      exact: `erfc(s/sqrt(${4 * D}*tau))`,
      boundary: { 'x-min': 'u0 + U', 'x-max': 'u0' },
    };
  },
  'a narrow pulse in a flow': ({ between, logBetween }) => {
    const [width, speed, D] = [logBetween(2e-3, 2e-2), between(0.02, 0.2), logBetween(1e-7, 1e-4)];
    const spread = `(${width ** 2} + ${4 * D}*tau)`;
    return {
      rate: `${D}*L^2*dxx(u) - ${speed}*L*dx(u)`,
      exact: `${width}/sqrt(${spread})*exp(-(s - 0.3 - ${speed}*tau)^2/${spread})`,
      boundary: 'u0',
    };
  },
  'a point release': ({ between, logBetween }) => {
    const [D, at] = [logBetween(1e-6, 1e-3), between(0.4, 0.6)];
    return {
      rate: `${D}*L^2*dxx(u)`,
      initial: `L*delta(x - x0 - ${at}*L)`,
      exact: `exp(-(s - ${at})^2/(${4 * D}*tau))/sqrt(${4 * Math.PI * D}*tau)`,
      boundary: 'u0',
    };
  },
  'a brief source': ({ between, logBetween }) => {
    const [from, length, rate] = [between(0.05, 0.9), logBetween(1e-7, 1e-2), between(0.1, 3)];
    const gained = (since) => `(1 - exp(-${rate}*max(0, tau - ${since})))`;
    return {
      rate: `${rate / Math.PI ** 2}*L^2*dxx(u) + U*(tau > ${from} and tau < ${from + length})*sin(pi*s)/${length}`,
      exact: `(${gained(from)} - ${gained(from + length)})*sin(pi*s)/${rate * length}`,
      boundary: 'u0',
    };
  },
  'a bistable front': ({ between, logBetween }) => {
    const [width, threshold] = [logBetween(1e-3, 1e-2), between(0.1, 0.4)];
    const growth = between(0.01, 0.1) / width;
    return {
      rate: `${(growth * width ** 2) / 2}*L^2*dxx(u) + ${growth}*U*w*(1 - w)*(w - ${threshold})`,
      exact: `1/(1 + exp((s - 0.4)/${width} - ${growth * (0.5 - threshold)}*tau))`,
      boundary: 'neumann',
    };
  },
  'a viscous shock': ({ logBetween }) => {
    const nu = logBetween(1e-4, 2e-3);
    return {
      rate: `${nu}*L^2*dxx(u) - 0.2*L*w*dx(u)`,
      exact: `1/(1 + exp(0.1*(s - 0.45 - 0.1*tau)/${nu}))`,
      boundary: { 'x-min': 'u0 + U', 'x-max': 'u0' },
    };
  },
  'relaxation and oscillation of any order': ({ between, logBetween }) => {
    const [order, rate] = [between(0.1, 1.9), logBetween(0.3, 30)];
    return {
      equation: `T^${order}*caputo(u, ${order}) = ${rate / Math.PI ** 2}*L^2*dxx(u)`,
      exact: `mittag_leffler(${order}, -${rate}*tau^${order})*sin(pi*s)`,
      boundary: 'u0',
    };
  },
  // Poisson's kernel for the disc.
  'a narrow peak under the half Laplacian': ({ between, logBetween }) => {
    const [width, rate] = [logBetween(0.03, 0.5), between(0.01, 1)];
    const [r, strength] = [`exp(-${width} - ${rate}*tau)`, rate / (2 * Math.PI)];
    return {
      rate: `${strength}*L*riesz(u, x, 1)`,
      exact: `(1 - ${r}^2)/(1 - 2*${r}*cos(2*pi*s) + ${r}^2)`,
      boundary: 'periodic',
    };
  },
  // Getoor, Trans. Amer. Math. Soc. 101 (1961).
  'the mean exit time': ({ between }) => {
    const order = between(0.15, 1.99);
    return {
      steady: `L^${order}*fractional_laplacian(u, ${order}) = U*gamma(${1 + order})`,
      // 1 - s is not zero at the upper end but a rounding error, and a small power of that is no small number.
      exact: `max(0, s*((x0 + L) - x)/L)^${order / 2}`,
      boundary: { outside: 'u0' },
    };
  },
  'a one-sided derivative': ({ between }) => {
    const order = between(1.05, 1.99);
    return {
      steady: `L^${order}*left(u, x, ${order}) = -U*gamma(${1 + order})`,
      exact: `s^${order - 1} - s^${order}`,
      boundary: { outside: 'u0' },
    };
  },
  'a thin insulating layer': ({ between, logBetween }) => {
    const [from, width] = [between(0.1, 0.9), logBetween(1e-6, 1e-2)];
    const conductivity = width * logBetween(0.1, 10);
    const resistance = (s) => `(${s} + ${1 / conductivity - 1}*min(${width}, max(0, ${s} - ${from})))`;
    return {
      steady: `dx(if(s > ${from} and s < ${from + width}, ${conductivity}, 1)*dx(u)) = 0`,
      exact: `${resistance('s')}/${resistance('1')}`,
      boundary: { 'x-min': 'u0', 'x-max': 'u0 + U' },
    };
  },
};

export const FAMILY_NAMES = Object.keys(FAMILIES);

export function knownSolution(family, seed) {
  let draws = 0;
  const between = (low, high) => low + (high - low) * RANDOM.evaluate(seed, FAMILY_NAMES.indexOf(family), draws++);
  const logBetween = (low, high) => Math.exp(between(Math.log(low), Math.log(high)));
  const [L, T, U] = [logBetween(1e-6, 1e6), logBetween(1e-6, 1e9), logBetween(1e-12, 1e9)];
  const [x0, u0] = [L, U].map((unit) => (between(0, 1) < 0.5 ? 0 : unit * between(-300, 300)));
  const {
    rate,
    steady,
    equation = steady ?? `T*dt(u) = ${rate}`,
    initial,
    exact,
    boundary,
  } = FAMILIES[family]({ between, logBetween });
  return {
    parameters: { L, T, U, x0, u0 },
    define: { s: '(x - x0)/L', w: '(u - u0)/U', ...(!steady && { tau: 't/T' }) },
    domain: { x: ['x0', 'x0 + L'], ...(!steady && { t: [0, 'T'] }) },
    equation,
    ...(initial && { initial: `u0 + U*(${initial})` }),
    exact: `u0 + U*(${exact})`,
    boundary,
  };
}
