// ESLint rules for what may import what. They resolve each import's path, which no-restricted-imports cannot.
import { readdirSync, readFileSync } from 'node:fs';
import { join, posix, relative, sep } from 'node:path';
import ts from 'typescript';

/** The folders of src/engine, lowest first. One may import those before it and beside it. The rest come last. */
const ENGINE_ORDER = [
  ['numerics'],
  ['laws', 'kernels'],
  ['mcmc', 'filters'],
  ['models'],
  ['fitting'],
  ['risk'],
];
/** Every layer but numerics describes its options and parameters with the types in these files. */
const VOCABULARY = ['src/engine/models/types.ts', 'src/engine/models/priors.ts'];

const fromRoot = (root, path) => relative(root, path).replaceAll(sep, '/');
const resolve = (file, specifier) => posix.join(posix.dirname(file), specifier);
const engineFolder = (file) => /^src\/engine\/([^/]+)\//.exec(file)?.[1];
const modelFolder = (file) => /^src\/engine\/models\/([^/]+)\//.exec(file)?.[1];

function rank(folder) {
  const index = ENGINE_ORDER.findIndex((folders) => folders.includes(folder));
  return index < 0 ? ENGINE_ORDER.length : index;
}

/** A rule that reports what `fault` says of each relative import, export-from, `import()` and import type. */
function importRule(fault) {
  return {
    meta: { type: 'problem', schema: false },
    create(context) {
      const file = fromRoot(context.cwd, context.filename);
      function check(node) {
        const specifier = node.source?.value;
        if (typeof specifier !== 'string' || !specifier.startsWith('.')) return;
        const isTypeOnly = (node.importKind ?? node.exportKind) === 'type' || node.type === 'TSImportType';
        const message = fault({ file, target: resolve(file, specifier), isTypeOnly }, ...context.options);
        if (message) context.report({ node, message });
      }
      return {
        'ImportDeclaration, ExportNamedDeclaration, ExportAllDeclaration, ImportExpression, TSImportType':
          check,
      };
    },
  };
}

function familyFault({ file, target }) {
  const [own, family] = [file, target].map(modelFolder);
  if (!family || family === 'shared' || family === own) return undefined;
  if (own === 'shared') return `models/shared serves every family, so it may not import ${family}.`;
  if (target === `src/engine/models/${family}/model.ts`) return undefined;
  return `Only model.ts may be imported from ${family}. Move what is shared down, to models/shared or below.`;
}

function orderFault({ file, target, isTypeOnly }) {
  const [own, other] = [file, target].map(engineFolder);
  if (!own || !other || rank(other) <= rank(own)) return undefined;
  if (isTypeOnly && rank(own) > 0 && VOCABULARY.includes(target)) return undefined;
  return `engine/${own} lies below engine/${other}, and may not import it: see docs/architecture.md.`;
}

const circleFault = ({ target }, circle) =>
  target === circle[1] ? `These files import each other in a circle: ${circle.join(' → ')}.` : undefined;

/** For each source file, the files that it imports, if only for their types. */
function importGraph(root) {
  const files = readdirSync(join(root, 'src'), { recursive: true })
    .map((name) => `src/${name.replaceAll(sep, '/')}`)
    .filter((file) => /\.tsx?$/.test(file) && !file.includes('/generated/'));
  return new Map(
    files.sort().map((file) => {
      const { importedFiles } = ts.preProcessFile(readFileSync(join(root, file), 'utf8'));
      const specifiers = importedFiles.map(({ fileName }) => fileName).filter((name) => name.startsWith('.'));
      return [file, specifiers.map((specifier) => resolve(file, specifier))];
    }),
  );
}

/** A circle for each import that leads back into the path of a depth-first search. Each ends where it starts. */
function findCircles(graph) {
  const [circles, path, seen] = [[], [], new Set()];
  function visit(file) {
    if (path.includes(file)) circles.push([...path.slice(path.indexOf(file)), file]);
    if (seen.has(file)) return;
    seen.add(file);
    path.push(file);
    graph.get(file)?.forEach(visit);
    path.pop();
  }
  for (const file of graph.keys()) visit(file);
  return circles;
}

const plugin = {
  rules: {
    'no-family-insides': importRule(familyFault),
    'engine-order': importRule(orderFault),
    'no-circle': importRule(circleFault),
  },
};

/**
 * The configuration of these rules for the project at `root`. A circle is made and broken by edits to other files,
 * which `eslint --cache` would miss. So circles are found here, and become the configuration of the files in them,
 * which the cache does watch.
 */
export function importRules(root) {
  const circleRules = findCircles(importGraph(root)).flatMap((circle) =>
    circle.slice(0, -1).map((file, i) => ({
      files: [file],
      rules: { 'imports/no-circle': ['error', [...circle.slice(i, -1), ...circle.slice(0, i + 1)]] },
    })),
  );
  return [
    {
      files: ['src/**'],
      plugins: { imports: plugin },
      rules: { 'imports/no-family-insides': 'error', 'imports/engine-order': 'error' },
    },
    ...circleRules,
  ];
}
