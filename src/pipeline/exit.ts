/** How the process ends. */

export const EXIT = { done: 0, errorsFound: 1, failed: 2, interrupted: 130 } as const;

/** SIGBREAK is Ctrl-Break on Windows. */
export const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGBREAK'] as const;
