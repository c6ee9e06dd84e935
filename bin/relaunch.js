// Runs the command under another Node, so that from outside the two processes behave as one.
import { spawn } from 'node:child_process';

const FORWARDED = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT', 'SIGCONT', 'SIGWINCH'];

export function relaunch(node, args, stdout = 'inherit') {
  const isWindows = process.platform === 'win32';
  const child = spawn(node, args, {
    stdio: ['inherit', stdout, 'inherit', 'ipc'],
    env: { ...process.env, VOLSCOPE_RELAUNCHED: '1' },
    // In our process group it would get each Ctrl-C twice: from the terminal, and from us.
    detached: !isWindows,
  });
  if (isWindows) {
    // The console tells the child itself, and a signal sent from here would kill it outright.
    process.on('SIGINT', () => {});
  } else {
    for (const signal of FORWARDED) process.on(signal, () => child.kill(signal));
    process.on('SIGTSTP', () => {
      child.kill('SIGSTOP');
      process.kill(process.pid, 'SIGSTOP');
    });
  }
  child.on('error', (error) => {
    console.error(`error: Could not start ${node} (${error.message}). Install Volscope again.`);
    process.exit(1);
  });
  child.on('exit', (code, signal) => {
    process.exitCode = code ?? 1;
    if (!signal) return;
    process.removeAllListeners(signal);
    process.kill(process.pid, signal);
  });
  return child;
}
