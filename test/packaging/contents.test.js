import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { root } from '../../scripts/support/project.js';

const read = (...parts) => readFileSync(join(root, ...parts), 'utf8');
const manifest = JSON.parse(read('package.json'));

test('the built code loads no package that an installation lacks', () => {
  const files = readdirSync(join(root, 'out', 'main'), { recursive: true }).filter((name) =>
    /\.c?js$/.test(name),
  );
  const loaded = files.flatMap((name) =>
    [
      ...read('out', 'main', name).matchAll(
        /(?:^import (?:.* from )?|\b(?:__)?require\(|\bimport\()"([^."][^"]*)"/gm,
      ),
    ]
      .map(([, specifier]) => specifier)
      .filter((specifier) => !isBuiltin(specifier) && !(specifier === 'electron' && name === 'shell.js')),
  );
  expect([...new Set(loaded), 'node'].sort()).toEqual(Object.keys(manifest.dependencies).sort());
});

test('the build carries the sample with its credit, and the licences of what it bundles', () => {
  expect(read('out/sample/sp500-2000.csv')).toBe(read('node_modules/vega-datasets/data/sp500-2000.csv'));
  expect(read('out/sample/CREDIT.txt')).toContain('vega-datasets');
  expect(read('out/licences/main.txt')).toMatch(/^commander \d.*\(MIT\)$/m);
  expect(read('out/licences/worker.txt')).toMatch(/^fft\.js \d/m);
  expect(read('out/licences/renderer.txt')).toContain('Apache License');
  expect(read('out/licences/renderer.txt')).toMatch(/SIL Open Font License/i);
});

test('the reports’ fonts ship with their licence, and their libraries stay out of the command’s start', () => {
  expect(read('out/licences/fonts.txt')).toMatch(/SIL Open Font License/i);
  expect(read('out/licences/worker.txt')).toMatch(/^pdfmake \d/m);
  expect(read('out/licences/main.txt')).not.toMatch(
    /^(pdfmake|echarts|fontkit|write-excel-file|@mathjax\S+) \d/m,
  );
});

test('the files that the installers name exist', () => {
  const { win, mac, linux } = JSON.parse(read('electron-builder.json'));
  const named = [manifest.main, 'out/main/server.js', win.icon, mac.icon, linux.icon];
  expect(named.filter((file) => !existsSync(join(root, file)))).toEqual([]);
});

test('the built command starts', () => {
  const printed = execFileSync(process.execPath, [join(root, manifest.bin.volscope), '--version']);
  expect(String(printed).trim()).toBe(manifest.version);
});
