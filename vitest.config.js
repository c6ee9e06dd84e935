import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.js'],
    setupFiles: ['test/support/seed-properties.js'],
    testTimeout: 180_000,
    hookTimeout: 180_000,
    // Node runs the TypeScript sources itself; Vite's module wrapper would slow the samplers several times.
    server: { deps: { external: [/\/src\/.*\.ts$/] } },
  },
});
