export const EXIT = { done: 0, errorsFound: 1, failed: 2, interrupted: 130 } as const;

/** Ends the run with a message and exit status 2. */
export class Failure extends Error {
  constructor(
    message: string,
    /** Lines that follow the message. */
    readonly details: readonly string[] = [],
  ) {
    super(message);
  }
}

/** SIGBREAK is Ctrl-Break on Windows. */
export const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGBREAK'] as const;

/** Makes a command's result the exit status. */
export function exitingWith<Operands extends unknown[]>(
  command: (...operands: Operands) => Promise<number>,
): (...operands: Operands) => Promise<void> {
  return async (...operands) => {
    process.exitCode = await command(...operands);
  };
}
