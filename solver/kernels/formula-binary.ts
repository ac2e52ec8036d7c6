// Compiles arithmetic on whole arrays, such as a polynomial reaction, to a WebAssembly module that takes two nodes at a
// time. As in formula/sampler.ts, only the checked tree and its numbers reach the code.
import { type Expression, nodesOf, structureNumbering } from '../formula/expression';

type Code = number[];

const [I32, F64, V128] = [0x7f, 0x7c, 0x7b];
const [BLOCK, LOOP, IF, END, BRANCH, BRANCH_IF, NO_RESULT] = [0x02, 0x03, 0x04, 0x0b, 0x0c, 0x0d, 0x40];
const [I32_CONSTANT, I32_BELOW, I32_ABOVE, I32_ADD, F64_ADD] = [0x41, 0x49, 0x4b, 0x6a, 0xa0];

/** LEB128, as the format writes every count and index. */
const whole = (value: number): Code => (value < 128 ? [value] : [(value & 127) | 128, ...whole(value >> 7)]);
const sized = (code: Code): Code => [...whole(code.length), ...code];
const nameOf = (text: string): Code => sized([...Buffer.from(text)]);
const get = (local: number): Code => [0x20, ...whole(local)];
const set = (local: number): Code => [0x21, ...whole(local)];
const simd =
  (opcode: number, ...immediates: Code) =>
  (...operands: Code[]): Code => [...operands.flat(), 0xfd, ...whole(opcode), ...immediates];
const splat = (value: number): Code => simd(0x0c, ...new Uint8Array(Float64Array.of(value, value).buffer))();

const [plus, minus, times] = [0xf0, 0xf1, 0xf2].map((opcode) => simd(opcode));
const [equal, unequal, and, or, select] = [0x47, 0x48, 0x4e, 0x50, 0x52].map((opcode) => simd(opcode));
/** A mask of ones is a NaN, so this passes a NaN operand on. */
const unlessNaN = (result: Code, ...operands: Code[]) => operands.reduce((code, a) => or(code, unequal(a, a)), result);
const comparison = (opcode: number) => (a: Code, b: Code) => unlessNaN(and(simd(opcode)(a, b), splat(1)), a, b);

const OPERATIONS = new Map<string, (...operands: Code[]) => Code>([
  ['+', plus],
  ['-', minus],
  ['*', times],
  ['/', simd(0xf3)],
  ['min', simd(0xf4)],
  ['max', simd(0xf5)],
  ['abs', simd(0xec)],
  ['negate', simd(0xed)],
  ['sqrt', simd(0xef)],
  ['<', comparison(0x49)],
  ['>', comparison(0x4a)],
  ['<=', comparison(0x4b)],
  ['>=', comparison(0x4c)],
  ['if', (condition, a, b) => unlessNaN(select(a, b, unequal(condition, splat(0))), condition)],
  ['finite', (a) => and(a, equal(minus(a, a), splat(0)))],
]);

const MOST_NODES = 2000;
/** The board of a shared job has room for so many addresses. */
const MOST_ARRAYS = 40;

export function isPlainArithmetic(roots: readonly Expression[], inputs: readonly string[]): boolean {
  const nodes = nodesOf(...roots);
  const isPlain = (node: Expression) =>
    node.kind === 'application'
      ? OPERATIONS.has(node.fn.name)
      : node.kind === 'constant' || (node.kind === 'variable' && inputs.includes(node.name));
  return roots.length + inputs.length <= MOST_ARRAYS && nodes.length <= MOST_NODES && nodes.every(isPlain);
}

/**
 * The module exports run(start, end, ...addresses of the inputs, ...addresses of the outputs), where start and end are
 * byte offsets. It returns 0, or NaN if some result is not finite.
 */
export function formulaBinary(roots: readonly Expression[], inputs: readonly string[]): Uint8Array {
  const [at, end, firstArray] = [0, 1, 2];
  const check = firstArray + inputs.length + roots.length;
  const [numberOf, locals] = [structureNumbering(), new Map<number, number>()];
  const addressOf = (array: number) => [...get(firstArray + array), ...get(at), I32_ADD];

  const body = (load: (address: Code) => Code, store: (address: Code, value: Code) => Code): Code => {
    const statements: Code[] = [];
    locals.clear();
    const valueOf = (node: Expression): Code => {
      if (node.kind === 'constant') return splat(node.value);
      if (!locals.has(numberOf(node))) {
        const code =
          node.kind === 'application'
            ? OPERATIONS.get(node.fn.name)!(...node.args.map(valueOf))
            : load(addressOf(inputs.indexOf(node.name)));
        locals.set(numberOf(node), check + 1 + locals.size);
        statements.push(code, set(check + locals.size));
      }
      return get(locals.get(numberOf(node))!);
    };
    // Every load comes before every store, since an output may be an input.
    roots.map(valueOf).forEach((value, k) => {
      statements.push(store(addressOf(inputs.length + k), value), plus(get(check), minus(value, value)), set(check));
    });
    return statements.flat();
  };

  const afterPair = [...get(at), I32_CONSTANT, 16, I32_ADD];
  const code = [
    [BLOCK, NO_RESULT, LOOP, NO_RESULT, ...afterPair, ...get(end), I32_ABOVE, BRANCH_IF, 1],
    body(simd(0x00, 3, 0), simd(0x0b, 3, 0)),
    [...afterPair, ...set(at), BRANCH, 0, END, END],
    // An odd last node fills both lanes.
    [...get(at), ...get(end), I32_BELOW, IF, NO_RESULT, ...body(simd(0x0a, 3, 0), simd(0x5b, 3, 0, 0)), END],
    [...simd(0x21, 0)(get(check)), ...simd(0x21, 1)(get(check)), F64_ADD, END],
  ].flat();
  const section = (id: number, entry: Code) => [id, ...sized([1, ...entry])];
  return Uint8Array.from([
    ...[0, ...Buffer.from('asm'), 1, 0, 0, 0],
    ...section(1, [0x60, ...sized(Array<number>(check).fill(I32)), 1, F64]),
    // A shared memory of 1 to 65536 pages.
    ...section(2, [...nameOf('env'), ...nameOf('memory'), 2, 3, 1, ...whole(65536)]),
    ...section(3, [0]),
    ...section(7, [...nameOf('run'), 0, 0]),
    ...section(10, sized([1, ...whole(1 + locals.size), V128, ...code])),
  ]);
}
