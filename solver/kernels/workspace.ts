// Allocation in the kernels' memory.
import { RunFailure } from '../text/findings';
import { brief } from '../text/wording';
import { addressLimit } from './address-space';
import { ADDRESSABLE_BYTES, PAGE_BYTES, runKernel, runtime } from './runtime';

declare const inKernelMemory: unique symbol;
/** A Float64Array in the kernels' memory; its byteOffset is its address. Invalid once its workspace is released. */
export type Vector = Float64Array & { readonly [inKernelMemory]: true };

const CACHE_LINE = 64;
const LEAST_GROWTH = 2 ** 24;
/** Address 0 means "none" to the kernels. */
const FIRST_ADDRESS = 1024;

interface Block {
  address: number;
  bytes: number;
}

/** Sorted by address, with neighbours merged; the last reaches the end of the address space. */
const freeBlocks: Block[] = [{ address: FIRST_ADDRESS, bytes: ADDRESSABLE_BYTES - FIRST_ADDRESS }];
/** Memory above this has never been written, so it is still zero and not yet resident. */
let highWater = FIRST_ADDRESS;

function allocate(wanted: number): Block {
  const bytes = Math.max(1, Math.ceil(wanted / CACHE_LINE)) * CACHE_LINE;
  const free = freeBlocks.find(
    (block) => block.bytes > bytes || (block.bytes === bytes && block !== freeBlocks.at(-1)),
  );
  if (!free) throw outOfMemory();
  const { address } = free;
  if (address + bytes > highWater && address + bytes > runtime().memory.buffer.byteLength) growTo(address + bytes);
  free.address += bytes;
  free.bytes -= bytes;
  if (free.bytes === 0) freeBlocks.splice(freeBlocks.indexOf(free), 1);
  // V8 fills shared memory one number at a time.
  if (address < highWater) runKernel('clearEntries', Math.min(bytes, highWater - address) / 8, 0, address);
  highWater = Math.max(highWater, address + bytes);
  return { address, bytes };
}

/** Each growth sets off a garbage collection, so it is done in large steps. Untouched pages cost nothing. */
function growTo(bytes: number): void {
  const { memory } = runtime();
  const present = memory.buffer.byteLength;
  for (const wanted of [Math.min(ADDRESSABLE_BYTES, Math.max(LEAST_GROWTH, 2 * bytes)), bytes]) {
    try {
      return void memory.grow(Math.ceil((wanted - present) / PAGE_BYTES));
    } catch {
      // The system may still grant the smaller step.
    }
  }
  throw outOfMemory();
}

function release(block: Block): void {
  const index = freeBlocks.findIndex(({ address }) => address > block.address);
  freeBlocks.splice(index, 0, block);
  for (const k of [index, index - 1]) {
    if (k < 0 || freeBlocks[k].address + freeBlocks[k].bytes !== freeBlocks[k + 1].address) continue;
    freeBlocks[k].bytes += freeBlocks[k + 1].bytes;
    freeBlocks.splice(k + 1, 1);
  }
}

function outOfMemory(): RunFailure {
  const cause = addressLimit() < Infinity ? " under the limit that 'ulimit -v' sets" : '';
  return new RunFailure(
    `The engine ran out of memory; it can address ${brief(ADDRESSABLE_BYTES / 2 ** 30, 2)} GB${cause}. Use fewer cells, or a smaller 'restart' with gmres.`,
  );
}

/** Owns allocations, which are released together. Whatever is rebuilt during a run takes a `scope` of its own. */
export class Workspace {
  private readonly blocks: Block[] = [];
  private readonly scopes: Workspace[] = [];
  private readonly plans = new Map<string, unknown>();

  constructor(private readonly parent?: Workspace) {}

  /** A vector of zeros. */
  vector(length: number): Vector {
    const address = this.bytes(8 * length);
    return new Float64Array(runtime().memory.buffer, address, length) as Vector;
  }

  copyOf(values: ArrayLike<number>): Vector {
    const vector = this.vector(values.length);
    vector.set(values);
    return vector;
  }

  /** The address of a table of 32-bit integers. */
  words(values: ArrayLike<number>): number {
    const table = this.table(values.length);
    table.set(values);
    return table.byteOffset;
  }

  /** Such a table of zeros. */
  table(length: number): Uint32Array {
    const address = this.bytes(4 * length);
    return new Uint32Array(runtime().memory.buffer, address, length);
  }

  /** A workspace that can be released and reused on its own, and is released with this one. */
  scope(): Workspace {
    const scope = new Workspace(this);
    this.scopes.push(scope);
    return scope;
  }

  /** Builds something once per run, in the outermost workspace: for plans that depend on a size alone. */
  shared<T>(key: string, build: (workspace: Workspace) => T): T {
    if (this.parent) return this.parent.shared(key, build);
    if (!this.plans.has(key)) this.plans.set(key, build(this));
    return this.plans.get(key) as T;
  }

  release(): void {
    for (const scope of this.scopes.splice(0)) scope.release();
    for (const block of this.blocks.splice(0)) release(block);
    this.plans.clear();
  }

  private bytes(count: number): number {
    const block = allocate(count);
    this.blocks.push(block);
    return block.address;
  }
}

export function withWorkspace<T>(use: (workspace: Workspace) => T): T {
  return withScope(undefined, use);
}

export function withScope<T>(parent: Workspace | undefined, use: (workspace: Workspace) => T): T {
  const workspace = new Workspace(parent);
  try {
    return use(workspace);
  } finally {
    workspace.release();
  }
}

/** Nothing else in the engine keeps numbers in shared memory. */
export function isVector(array: Float64Array): array is Vector {
  return array.buffer instanceof SharedArrayBuffer;
}

export function slice(vector: Vector, start: number, length: number): Vector {
  return vector.subarray(start, start + length) as Vector;
}
