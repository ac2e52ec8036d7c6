import { defineConfig } from 'vitest/config';
import { PATIENCE } from './server-folder.mjs';

export default defineConfig({
  test: {
    include: ['test/editor/*.test.js'],
    reporters: 'verbose',
    fileParallelism: false,
    testTimeout: 180_000,
    hookTimeout: 180_000,
    expect: { poll: { timeout: PATIENCE, interval: 100 } },
  },
});
