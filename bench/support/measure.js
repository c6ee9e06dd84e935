// Runs the built command as a user would, and measures what it costs.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { root } from '../../scripts/support/project.js';

/** Calls `work` with a new folder, which is removed afterwards. */
export function inScratchFolder(work) {
  const folder = mkdtempSync(join(tmpdir(), 'volscope-'));
  try {
    return work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  }
}

/** The second line of the shell's `times`: user and system time of every process that it started. */
function childrenSeconds(times) {
  const parts = [
    ...times
      .trim()
      .split('\n')[1]
      .matchAll(/(\d+)m([\d.,]+)s/g),
  ];
  return parts.reduce(
    (sum, [, minutes, seconds]) => sum + 60 * minutes + Number(seconds.replace(',', '.')),
    0,
  );
}

/**
 * Runs `volscope ...args --json` on an empty workspace, from start-up to exit. CPU time and peak memory cover all
 * of its threads and processes. Needs a POSIX shell.
 */
export function measureCommand(args) {
  return inScratchFolder((folder) => {
    const peaks = join(folder, 'peaks');
    const command = [process.execPath, join(root, 'bin', 'volscope.js'), ...args, '--json'];
    const started = performance.now();
    const { status, error, output } = spawnSync('sh', ['-c', '"$@" && times >&3', 'sh', ...command], {
      stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
      encoding: 'utf8',
      maxBuffer: Infinity,
      env: {
        ...process.env,
        VOLSCOPE_WORKSPACE: join(folder, 'workspace.sqlite'),
        NODE_OPTIONS: `--require ${JSON.stringify(join(import.meta.dirname, 'record-peak.cjs'))}`,
        PEAK_MEMORY_FILE: peaks,
      },
    });
    const wallSeconds = (performance.now() - started) / 1000;
    if (error) throw error;
    if (status !== 0 || !existsSync(peaks))
      throw new Error(`volscope ${args.join(' ')} failed:\n${output[2]}`);
    const kibibytes = readFileSync(peaks, 'utf8').trim().split('\n').map(Number);
    return {
      result: JSON.parse(output[1]),
      wallSeconds,
      cpuSeconds: childrenSeconds(output[3]),
      peakMegabytes: (kibibytes.reduce((sum, peak) => sum + peak) * 1024) / 1e6,
    };
  });
}
