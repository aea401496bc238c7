import type { Command } from 'commander';
import { print, printNote, untilSignalled, wholeNumber, type OpenLab } from '../terminal';

const DEFAULT_PORT = 8956;

/** Runs browser mode until the process is asked to end. Without a port, it takes the usual one or any free one. */
export async function serve(openLab: OpenLab, port?: number, onReady?: (url: string) => void): Promise<void> {
  const lab = openLab({ confined: true });
  const { startServer } = await import('../../server/server');
  const server = await startServer(lab, port ?? DEFAULT_PORT).catch((error: unknown) => {
    if (port !== undefined) throw error;
    return startServer(lab, 0);
  });
  const signalled = untilSignalled();
  printNote(`HTM Lab is serving the workspace ${lab.workspace.root}. Ctrl+C stops it.`);
  print(server.url);
  onReady?.(server.url);
  await signalled;
  await server.close();
}

export function addServeCommand(program: Command, openLab: OpenLab): void {
  program
    .command('serve')
    .description('browser mode: serve the window on 127.0.0.1, and print its address')
    .option('--port <n>', `the port; 0 picks a free one (default: ${DEFAULT_PORT})`, wholeNumber(0, 65535))
    .action(({ port }: { port?: number }) => serve(openLab, port));
}
