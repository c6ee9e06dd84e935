#!/usr/bin/env node
// Starts the built command, under the Node that Volscope brings along where the system's is too old.
import { existsSync } from 'node:fs';
import module from 'node:module';
import { fileURLToPath } from 'node:url';
import { findRuntime, isRecentNode, OLDEST_NODE } from './runtime.js';

const command = new URL('../out/main/cli.js', import.meta.url);
const isRelaunched = process.env.VOLSCOPE_RELAUNCHED === '1' && process.send !== undefined;

function refuse(message) {
  console.error(`error: ${message}`);
  process.exit(1);
}

/** The channel closes early only if the launcher was killed outright, a fate that was meant for this process. */
function dieWithLauncher() {
  const die = () => process.kill(process.pid, 'SIGKILL');
  if (!process.connected) die();
  process.on('disconnect', die);
  process.channel.unref();
}

if (!existsSync(command)) {
  refuse(`Volscope is not built. Run "npm run build" in ${fileURLToPath(new URL('..', import.meta.url))}`);
}
if (isRecentNode) {
  if (isRelaunched) dieWithLauncher();
  // Worker threads use the cache only if the environment names it.
  const { directory } = module.enableCompileCache();
  if (directory) process.env.NODE_COMPILE_CACHE ??= directory;
  await import(command.href);
} else {
  const node = isRelaunched ? undefined : findRuntime();
  if (!node) {
    refuse(
      `Volscope needs Node ${OLDEST_NODE}, this is ${process.versions.node}, and the copy that it brings along is missing. ` +
        'Use a newer Node, or install Volscope again and let the "node" package run its install script.',
    );
  }
  const args = [fileURLToPath(import.meta.url), ...process.argv.slice(2)];
  if (process.execve && process.platform !== 'win32') {
    process.execve(node, [node, ...args]);
  } else {
    const { relaunch } = await import('./relaunch.js');
    relaunch(node, args);
  }
}
