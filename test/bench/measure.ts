import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { ENV } from '../support/cli.js';

export interface Measurement {
  seconds: number;
  /** NaN without GNU time. */
  megabytes: number;
}

const GNU_TIME = '/usr/bin/time';

export function quote(word: string): string {
  return `'${word.replaceAll("'", `'\\''`)}'`;
}

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];
}

/** Runs a shell command as a whole process. Its output goes to /dev/null, or to `reader`. */
export function measure(command: string, reader = '> /dev/null'): Measurement {
  const timed = `${existsSync(GNU_TIME) ? `${GNU_TIME} -f 'peak %M' ` : ''}sh -c ${quote(command)}`;
  const started = performance.now();
  const { status, stderr } = spawnSync('bash', ['-o', 'pipefail', '-c', `${timed} ${reader}`], {
    encoding: 'utf8',
    env: ENV,
  });
  const seconds = (performance.now() - started) / 1000;
  // Status 1 only says that the input has errors.
  if (status !== 0 && status !== 1) throw new Error(`${command} failed with status ${status}: ${stderr}`);
  return { seconds, megabytes: (Number(/^peak (\d+)$/m.exec(stderr)?.[1]) * 1024) / 1e6 };
}

/** The median start-to-exit time of each command, in milliseconds. They take turns, so that drift hits all alike. */
export function startUp(commands: string[][], env: NodeJS.ProcessEnv): number[] {
  const times = commands.map((): number[] => []);
  for (let round = 0; round < 41; round++) {
    commands.forEach((words, index) => {
      const started = performance.now();
      spawnSync(process.execPath, words, { stdio: 'ignore', env });
      times[index].push(performance.now() - started);
    });
  }
  return times.map(median);
}
