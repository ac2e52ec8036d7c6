// The kernel that runs a compiled formula. Its module lies in the shared memory, and each thread instantiates it on first use.

type Run = (start: number, end: number, ...arrays: number[]) => number;

/** A work item is this many nodes of a row, or what is left of it. */
export const PIECE = 2048;
const MOST_KEPT = 64;

/** `table` is the words [serial number, address and length of the module, address of the lines along x]. */
export function formulaRowsOn(memory: WebAssembly.Memory) {
  const instances = new Map<number, Run>();
  return (from: number, to: number, _scratch: number, table: number, ...arrays: number[]): number => {
    const [serial, address, bytes, lines] = new Uint32Array(memory.buffer, table, 4);
    const [, length, , origin, perPlane, stepY, stepZ] = new Uint32Array(memory.buffer, lines, 7);
    if (!instances.has(serial)) {
      if (instances.size === MOST_KEPT) instances.clear();
      const module = new WebAssembly.Module(new Uint8Array(memory.buffer, address, bytes).slice());
      instances.set(serial, new WebAssembly.Instance(module, { env: { memory } }).exports.run as Run);
    }
    const [run, pieces] = [instances.get(serial)!, Math.ceil(length / PIECE)];
    let check = 0;
    for (let item = from; item < to; item++) {
      const row = Math.floor(item / pieces);
      const first = origin + (row % perPlane) * stepY + Math.floor(row / perPlane) * stepZ;
      const offset = (item % pieces) * PIECE;
      check += run(first + 8 * offset, first + 8 * Math.min(length, offset + PIECE), ...arrays);
    }
    return check;
  };
}
