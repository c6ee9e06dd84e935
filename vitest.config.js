import { join } from 'node:path';
import { defineConfig } from 'vitest/config';

// Spares each test file the stripping of types from the same sources.
process.env.NODE_COMPILE_CACHE ??= join(import.meta.dirname, 'node_modules', '.cache', 'node');

export default defineConfig({
  test: {
    include: ['test/**/*.test.js'],
    setupFiles: ['test/support/seed-properties.js'],
    // By default Vitest leaves a core idle, which is half of a small machine.
    maxWorkers: '100%',
    // A new process for each file would load and compile the engine each time. So a test undoes its mocks and clocks.
    isolate: false,
    testTimeout: 180_000,
    hookTimeout: 180_000,
    // Node runs the TypeScript sources itself; Vite's module wrapper would slow the samplers several times.
    // The shell stays inside the wrapper, where Electron can be replaced by a stand-in.
    server: { deps: { external: [/\/src\/(?!main\/).*\.ts$/] } },
  },
});
