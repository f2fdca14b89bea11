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

/** Makes a command's result the exit status. */
export function exitingWith<Operands extends unknown[]>(
  command: (...operands: Operands) => Promise<number>,
): (...operands: Operands) => Promise<void> {
  return async (...operands) => {
    process.exitCode = await command(...operands);
  };
}
