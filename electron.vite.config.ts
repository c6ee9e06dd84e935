import react from '@vitejs/plugin-react';
import { defineConfig, type MainViteConfig } from 'electron-vite';
import { licenceNotices, reportFonts, sampleData } from './scripts/support/shipped-files.js';

// Each @stdlib function builds its tables when loaded. Declaring that harmless lets unused ones be left out.
const treeshake = { moduleSideEffects: [{ test: /[\\/]@stdlib[\\/]/, sideEffects: false }] };

// Only package.json's `dependencies` stay outside these bundles.
const processes: MainViteConfig = {
  plugins: [licenceNotices('main'), sampleData()],
  build: {
    rolldownOptions: {
      input: { shell: 'src/main/shell.ts', server: 'src/main/server.ts', cli: 'src/cli/main.ts' },
      treeshake,
    },
  },
};

// CommonJS, which a worker thread loads faster than a module. A build has one format, hence a second pass.
const worker: MainViteConfig = {
  plugins: [licenceNotices('worker'), reportFonts()],
  // Equations are set in the TeX font, so MathJax's own default need not ship.
  resolve: { alias: { '#default-font': '@mathjax/mathjax-tex-font/js' } },
  build: {
    emptyOutDir: false,
    rolldownOptions: {
      input: { worker: 'src/workers/entry.ts' },
      output: {
        format: 'cjs',
        exports: 'default',
        entryFileNames: '[name].cjs',
        chunkFileNames: 'chunks/[name]-[hash].cjs',
        dynamicImportInCjs: false,
      },
      treeshake,
    },
  },
};

export default defineConfig(({ mode }) =>
  mode === 'worker'
    ? { main: worker }
    : {
        main: processes,
        renderer: {
          plugins: [react(), licenceNotices('renderer')],
          // The same pages are served to browsers older than Electron's.
          build: {
            target: 'es2023',
            minify: true,
            chunkSizeWarningLimit: 2000,
            rolldownOptions: { treeshake },
          },
        },
      },
);
