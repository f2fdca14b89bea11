export const EXIT = { done: 0, errorsFound: 1, failed: 2, interrupted: 130 } as const;

/** Ends the run with a message and exit status 2. */
export class Failure extends Error {}

export const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
