// Installs the last commit outside the checkout in the ways that a user might, and fits real prices with each copy.
import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { inScratchFolder } from '../bench/support/measure.js';
import { judged } from '../bench/support/report.js';
import { root } from '../scripts/support/project.js';

/** A user's environment: without the checkout's Node and the settings that `npm run` adds. */
function userEnvironment() {
  const isFromNpmRun = (name) => /^npm_(package|lifecycle|config_(local_|global_)?prefix)/.test(name);
  const path = process.env.PATH.split(delimiter).filter((folder) => !folder.includes('node_modules'));
  const kept = Object.entries(process.env).filter(([name]) => !isFromNpmRun(name));
  return { ...Object.fromEntries(kept), PATH: path.join(delimiter) };
}

function output(cwd, command, ...args) {
  const { status, error, stdout, stderr } = spawnSync(command, args, {
    cwd,
    env: userEnvironment(),
    encoding: 'utf8',
  });
  if (status !== 0) throw new Error(`${command} ${args.join(' ')} failed:\n${error?.message ?? stderr}`);
  return stdout;
}

const npm = (cwd, ...args) => output(cwd, 'npm', ...args, '--no-audit', '--no-fund', '--prefer-offline');

function install(folder, source, isGlobal) {
  mkdirSync(folder);
  if (isGlobal) {
    npm(folder, 'install', '--global', '--prefix', folder, source);
    return {
      command: join(folder, 'bin', 'volscope'),
      files: join(folder, 'lib', 'node_modules', 'volscope'),
    };
  }
  writeFileSync(join(folder, 'package.json'), '{}');
  npm(folder, 'install', source);
  return {
    command: join(folder, 'node_modules', '.bin', 'volscope'),
    files: join(folder, 'node_modules', 'volscope'),
  };
}

function fitsRealPrices(name, folder, source, isGlobal) {
  try {
    const { command, files } = install(folder, source, isGlobal);
    const prices = join(files, 'out', 'sample', 'sp500-2000.csv');
    const options = ['--from', '2015-01-01', '--draws', '1000', '--workspace', 'workspace.sqlite', '--json'];
    const { status, parameters } = JSON.parse(output(folder, command, 'fit', prices, ...options));
    // Daily equity volatility is highly persistent.
    const { estimate } = parameters.phi;
    return judged(status === 'done' && estimate > 0.9 && estimate < 1, `${name}: phi ${estimate.toFixed(4)}`);
  } catch (error) {
    return judged(false, `${name}: ${error.message}`);
  }
}

export function run() {
  return inScratchFolder((scratch) => {
    console.log(`This machine's Node is ${output(scratch, 'node', '--version').trim()}`);
    const gitUrl = `git+${pathToFileURL(resolve(root)).href}`;
    // npm cannot build during a global install from git, so this is also the way to make one.
    npm(scratch, 'pack', gitUrl);
    const tarball = join(
      scratch,
      readdirSync(scratch).find((name) => name.endsWith('.tgz')),
    );
    const ways = [
      ['tarball, in a project', tarball, false],
      ['tarball, global', tarball, true],
      ['git URL, in a project', gitUrl, false],
    ];
    return ways
      .map(([name, source, isGlobal], index) =>
        fitsRealPrices(name, join(scratch, `${index}`), source, isGlobal),
      )
      .every(Boolean);
  });
}
