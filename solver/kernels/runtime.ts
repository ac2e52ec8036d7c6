// The one WebAssembly instance of this thread, on a memory that worker threads can share.
import { binary } from '#kernel-binary';
import { instantiate, type KernelName, type Kernels } from './jobs';
import { switchRelaxedSimd } from './relaxed-simd';

type Exports = Kernels & { transformBuffer(plan: number, buffer: number): void };

export const PAGE_BYTES = 65536;
const MOST_PAGES = 65536;
/** WebAssembly addresses are 32 bits. */
export const ADDRESSABLE_BYTES = PAGE_BYTES * MOST_PAGES;

let started: { memory: WebAssembly.Memory; module: WebAssembly.Module; exports: Exports } | undefined;

/** Started on first use, so that reading and checking a file never pays for it. */
export function runtime(): NonNullable<typeof started> {
  if (!started) {
    const memory = new WebAssembly.Memory({ initial: 1, maximum: MOST_PAGES, shared: true });
    switchRelaxedSimd('on');
    const module = new WebAssembly.Module(Buffer.from(binary, 'base64'));
    started = { memory, module, exports: instantiate(module, memory) as Exports };
  }
  return started;
}

/** Runs a kernel's work items on this thread; `runShared` spreads them over threads. */
export function runKernel(name: KernelName, items: number, scratch: number, ...args: number[]): number {
  return runtime().exports[name](0, items, scratch, ...args) ?? 0;
}
