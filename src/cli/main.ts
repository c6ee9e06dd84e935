import { tell } from './output.ts';
import { EXIT_FAILURE, runCommand } from './program.ts';

// A reader that has seen enough, such as `head`, is no fault, and must not cut a fit short.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code === 'EPIPE') return;
    process.exitCode = EXIT_FAILURE;
    if (stream === process.stdout) tell(`error: Cannot write the output (${error.message}).`);
  });
}

void runCommand(process.argv.slice(2)).then((status) => (process.exitCode ||= status));
