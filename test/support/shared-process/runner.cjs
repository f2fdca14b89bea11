/** The shared process. It runs the built program once for each message, and answers with the exit status. */

const { runCommandLine } = require('../../../dist/program.cjs');

process.on('message', async ({ words, cwd }) => {
  process.chdir(cwd);
  process.exitCode = 0;
  await runCommandLine(words);
  // A file that was not finished is removed at the exit. The keeper starts another process for the next run.
  if (process.exitCode !== 0 && words.some((word) => /^(-o|--output)/.test(word))) process.exit();
  // A run leaves its handlers for the exit to remove.
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGBREAK']) process.removeAllListeners(signal);
  process.send(process.exitCode);
});
process.on('disconnect', () => process.exit());
