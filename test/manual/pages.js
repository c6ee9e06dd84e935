// What the README and the docs tell a reader to type.
import { globSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../../scripts/support/project.js';

export const pages = ['README.md', ...globSync('docs/**/*.md', { cwd: root }).sort()];

export const textOf = (page) => readFileSync(join(root, page), 'utf8').replaceAll('\r\n', '\n');

const withoutFences = (text) => text.replace(/^```[^]*?^```/gm, '');
const spansIn = (text) => Array.from(text.matchAll(/`([^`]+)`/g), ([, span]) => span.replaceAll('\n', ' '));

export const wordsOf = (line) =>
  line.match(/"[^"]*"|'[^']*'|\S+/g).map((word) => word.replace(/^(["'])(.*)\1$/, '$2'));

/** Without "volscope": those set apart as examples, and then those within sentences. */
export function commandsIn(text) {
  const examples = Array.from(text.replaceAll('\\\n', ' ').matchAll(/^ *volscope ([^#\n]*)/gm), ([, line]) =>
    line.trim(),
  );
  const inline = spansIn(withoutFences(text)).filter((span) => /^volscope (?!.*(?<!\S)\.\.\.$)/.test(span));
  return [...examples, ...inline.map((span) => span.replace('volscope ', ''))];
}

/** A table headed `--table` or `volscope ...` completes that heading with the first cell of each row. */
function completedHeadings(text) {
  const tables = text.matchAll(
    /^\| `(--table|--model|--method|volscope[a-z ]*?)(?: \.\.\.)?` +\|.*\n\| -.*\n((?:\|.*\n)+)/gm,
  );
  return Array.from(tables).flatMap(([, heading, rows]) =>
    rows.split('\n').flatMap((row) => spansIn(row.split(' | ')[0]).map((cell) => `${heading} ${cell}`)),
  );
}

/** Each piece of code that starts with "volscope" or holds one of its flags, as words. Alternatives keep their bars. */
export function mentionsIn(text) {
  return [...spansIn(withoutFences(text)), ...completedHeadings(text)]
    .filter((span) => /^volscope |(^|[ [])--[a-z]/.test(span) && !/^(npm|npx|node) /.test(span))
    .map((span) => wordsOf(span.replaceAll('\\|', '|').replace(/\[(--[^\]]*)\]/g, '$1')));
}
