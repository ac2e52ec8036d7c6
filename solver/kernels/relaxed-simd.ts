import { setFlagsFromString } from 'node:v8';

/** The kernels' fused multiply-add is standard from V8 11.4 on. Node 20 has it behind a flag, which all threads share. */
export function switchRelaxedSimd(state: 'on' | 'off'): void {
  if (process.versions.v8.startsWith('11.3.'))
    setFlagsFromString(`--${state === 'on' ? '' : 'no-'}experimental-wasm-relaxed-simd`);
}
