import { defineConfig } from 'vitest/config';

// The tests that need Chromium or Slurm.
export default defineConfig({
  test: { include: ['test/outside/*.outside.ts'], testTimeout: 180_000, hookTimeout: 120_000 },
});
