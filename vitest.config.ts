import { availableParallelism } from 'node:os'
import { defineConfig } from 'vitest/config'

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: ['test/support/setup.ts'],
    // The default leaves a core idle, which on two cores doubles the time.
    maxWorkers: Math.min(availableParallelism(), 8),
    testTimeout: 600_000,
    hookTimeout: 600_000,
  },
})
