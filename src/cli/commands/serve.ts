import type { Command } from 'commander';
import { workersOption } from '../flags.ts';
import { printResult, tell, type CommonFlags } from '../output.ts';
import { onSignals } from '../session.ts';
import { wholeNumber } from '../values.ts';

export function addServeCommand(program: Command): void {
  const command = program
    .command('serve')
    .description('Serve the workstation to a browser on this machine, and print its address')
    .option('--port <n>', 'the port; a free one by default', wholeNumber(0, 65535))
    .addOption(workersOption());
  command.action(async () => {
    const flags = command.optsWithGlobals<CommonFlags & { port?: number }>();
    const { startServer } = await import('../../server/start.ts');
    const server = await startServer({
      workspaceFile: flags.workspace,
      port: flags.port,
      workers: flags.workers,
    });
    const stopped = Promise.withResolvers();
    const stopListening = onSignals(stopped.resolve);
    printResult(flags, { url: server.url }, () => [server.url]);
    tell('Open this address in a browser, and keep it to yourself. Ctrl-C stops Volscope.');
    await stopped.promise;
    await server.close();
    stopListening();
  });
}
