// Build plugins for what ships beside the code: the sample data, the reports' fonts, and the licences of all that is bundled.
import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fontFiles } from '../../src/documents/font-files.ts';

const readJson = (...parts) => JSON.parse(readFileSync(join(...parts), 'utf8'));

function writeOut(folder, name, text) {
  mkdirSync(join('out', folder), { recursive: true });
  writeFileSync(join('out', folder, name), text);
}

export function sampleData() {
  const source = 'node_modules/vega-datasets';
  const name = 'sp500-2000.csv';
  return {
    name: 'sample-data',
    writeBundle() {
      const { version, license } = readJson(source, 'package.json');
      const { sources } = readJson(source, 'datapackage.json').resources.find(({ path }) => path === name);
      const credit = [
        `${name} holds daily prices of the S&P 500 index.`,
        `It is an unchanged copy from the npm package vega-datasets ${version} (${license}), by the Vega project,`,
        `which names as its source: ${sources.map(({ title }) => title).join(', ')}. The data keeps its source's terms.`,
      ];
      writeOut('sample', 'CREDIT.txt', `${credit.join('\n')}\n`);
      copyFileSync(join(source, 'data', name), join('out', 'sample', name));
    },
  };
}

export function reportFonts() {
  return {
    name: 'report-fonts',
    writeBundle() {
      const fonts = Object.values(fontFiles);
      for (const [folder, file] of fonts)
        writeOut('fonts', basename(file), readFileSync(join('node_modules', folder, file)));
      // The font reader's Unicode tables, which it looks for beside its own code.
      writeOut('main/chunks', 'data.trie', readFileSync('node_modules/unicode-properties/data.trie'));
      const folders = fonts.map(([folder]) => join('node_modules', folder));
      writeOut('licences', 'fonts.txt', notices(new Set(folders)));
    },
  };
}

/** Packages with the same licence text share one copy of it. */
function notices(packageFolders) {
  const packagesByText = new Map();
  for (const folder of [...packageFolders].sort()) {
    const { name, version, license } = readJson(folder, 'package.json');
    const text = readdirSync(folder, { withFileTypes: true })
      .filter((entry) => entry.isFile() && /^(licen[cs]e|copying|notice)/i.test(entry.name))
      .map((entry) => readFileSync(join(folder, entry.name), 'utf8').trim())
      .join('\n\n');
    // Some packages keep their licence at the end of their README.
    const key = text || licenceInReadme(folder);
    packagesByText.set(key, [...(packagesByText.get(key) ?? []), `${name} ${version} (${license})`]);
  }
  return [...packagesByText]
    .map(([text, packages]) => `${packages.join('\n')}\n\n${text}\n`)
    .join(`\n${'='.repeat(80)}\n\n`);
}

function licenceInReadme(folder) {
  const readme = readdirSync(folder).find((name) => /^readme/i.test(name));
  const section = readme && /^#+ *licen[cs]e[^]*/im.exec(readFileSync(join(folder, readme), 'utf8'));
  return section ? section[0].trim() : 'The package names its licence but does not include the text.';
}

export function licenceNotices(bundleName) {
  return {
    name: 'licence-notices',
    writeBundle(_options, bundle) {
      const folders = Object.values(bundle)
        .flatMap((file) => file.moduleIds ?? [])
        .map((id) => /^[^\0]*node_modules\/(@[^/]+\/)?[^/]+/.exec(id.replaceAll('\\', '/'))?.[0])
        .filter(Boolean);
      writeOut('licences', `${bundleName}.txt`, notices(new Set(folders)));
    },
  };
}
