// Loaded into the CLI with --require, so that a test can see on standard error what its threads do.
const { writeSync } = require('node:fs');

process.on('worker', (worker) =>
  worker.on('message', (message) => {
    const event = message === 'ready' ? 'ready' : typeof message === 'number' ? 'rendered' : 'framed';
    writeSync(2, `worker ${event}\n`);
  }),
);
