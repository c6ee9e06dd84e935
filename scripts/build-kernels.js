// Compiles each AssemblyScript file in src/engine/kernels/assembly to a TypeScript module that holds its
// WebAssembly bytes, so that the engine loads its kernels without a file system. Files in lib/ are shared code.
import { existsSync, mkdirSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';

const kernels = fileURLToPath(new URL('../src/engine/kernels', import.meta.url));
const sources = join(kernels, 'assembly');
const generated = join(kernels, 'generated');
const flags = [
  '-O3',
  '--noAssert',
  '--enable',
  'simd',
  '--runtime',
  'stub',
  '--importMemory',
  // FIRST_FREE_BYTE in kernels/heap.ts.
  '--lowMemoryLimit',
  '32768',
  '--use',
  'abort=',
];

const modified = (file) => (existsSync(file) ? statSync(file).mtimeMs : 0);
const sharedCode = readdirSync(join(sources, 'lib')).map((name) => join(sources, 'lib', name));

async function compile(source) {
  const asc = await import('assemblyscript/asc');
  let binary;
  const { error, stderr } = await asc.main([relative('.', source), '--outFile', 'kernel.wasm', ...flags], {
    writeFile: (_name, contents) => void (binary = contents),
  });
  if (error) throw new Error(`${source} did not compile:\n${stderr.toString()}`);
  return binary;
}

mkdirSync(generated, { recursive: true });
for (const name of readdirSync(sources).filter((file) => file.endsWith('.ts'))) {
  const source = join(sources, name);
  const target = join(generated, name);
  if ([source, ...sharedCode].every((file) => modified(file) < modified(target))) continue;
  writeFileSync(target, `export default new Uint8Array([${(await compile(source)).join(',')}]);\n`);
}
