// scripts/build-kernels.mjs writes this module.

/** The compiled kernels, in base64. */
export const binary: string;
/** worker.ts, bundled. */
export const workerSource: string;
