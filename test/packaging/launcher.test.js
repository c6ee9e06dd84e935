import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { root } from '../../scripts/support/project.js';

const pretendOld = (hasExecve) =>
  `data:text/javascript,Object.defineProperty(process.versions, 'node', { value: '20.0.0' });` +
  (hasExecve ? '' : 'delete process.execve');

/** The real launcher around a stand-in command. Returns the arguments that run it as an old Node would. */
function installation({ command, hasRuntime = true, hasExecve = false }) {
  const folder = mkdtempSync(join(tmpdir(), 'volscope launcher-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const place = (path) => {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    return join(folder, path);
  };
  cpSync(join(root, 'bin'), place('bin'), { recursive: true });
  writeFileSync(place('package.json'), '{ "type": "module" }');
  writeFileSync(place('node_modules/node/package.json'), '{}');
  if (hasRuntime) symlinkSync(process.execPath, place('node_modules/node/bin/node'));
  if (command) writeFileSync(place('out/main/cli.js'), command);
  return ['--import', pretendOld(hasExecve), place('bin/volscope.js')];
}

const finished = (args, input) => spawnSync(process.execPath, args, { input, encoding: 'utf8' });

/** Starts a command that runs until it is stopped, in a process group of its own as under a terminal. */
async function running(setUp = '') {
  const command = `${setUp}; setTimeout(() => console.log('outlived'), 20_000); console.error('ready');`;
  const launcher = spawn(process.execPath, installation({ command }), { detached: true });
  let printed = '';
  launcher.stdout.on('data', (chunk) => (printed += chunk));
  await once(launcher.stderr, 'data');
  // The pipes close only when both processes are gone.
  const ended = once(launcher, 'close').then(([code, signal]) => ({ code, signal, printed }));
  return { launcher, ended };
}

describe.skipIf(process.platform === 'win32')('the launcher under an old Node', () => {
  test.each([false, true])('passes on arguments, input and exit status (execve: %s)', (hasExecve) => {
    const command = `console.log(process.versions.node, process.argv[2]); process.stdin.pipe(process.stdout); process.exitCode = 2;`;
    const { status, stdout } = finished(
      [...installation({ command, hasExecve }), 'phi=beta(5, 1.5)'],
      'input',
    );
    expect({ status, stdout }).toEqual({
      status: 2,
      stdout: `${process.versions.node} phi=beta(5, 1.5)\ninput`,
    });
  });

  test('delivers a Ctrl-C exactly once', async () => {
    const { launcher, ended } = await running(
      `process.on('SIGINT', () => { console.log('interrupted'); setTimeout(process.exit, 300, 130); })`,
    );
    process.kill(-launcher.pid, 'SIGINT');
    expect(await ended).toEqual({ code: 130, signal: null, printed: 'interrupted\n' });
  });

  test.each(['SIGTERM', 'SIGKILL'])('ends by %s and leaves no orphan', async (signal) => {
    const { launcher, ended } = await running();
    launcher.kill(signal);
    expect(await ended).toEqual({ code: null, signal, printed: '' });
  });

  test.each([
    ['the build', {}, 'npm run build'],
    ['its own Node', { command: ';', hasRuntime: false }, 'install script'],
  ])('gives the remedy when %s is missing', (_, parts, remedy) => {
    expect(finished(installation(parts))).toMatchObject({
      status: 1,
      stderr: expect.stringContaining(remedy),
    });
  });
});
