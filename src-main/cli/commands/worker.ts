import type { Command } from 'commander';
import { printNote, untilSignalled, type OpenLab } from '../terminal';

export function addWorkerCommand(program: Command, openLab: OpenLab): void {
  program
    .command('worker')
    .description('run the trials of sweeps that other machines put into a Redis, until stopped')
    .requiredOption('--redis <url>', 'such as redis://host:6379')
    .action(async ({ redis }: { redis: string }) => {
      const signalled = untilSignalled();
      const { TrialWorker } = await import('../../jobs/redis/trial-worker');
      const worker = await TrialWorker.open(redis, openLab().jobs, printNote);
      await signalled;
      await worker.close();
    });
}
