import { Run } from '../../src/pipeline/run.js';

const silence = () => {};

/** A run over files in this process, which says nothing. */
export function quietRun(paths, options, consumer, progress = silence) {
  return new Run({ paths, directories: new Map() }, { edition: 'auto', ref: '1.5', jobs: 1, ...options }, consumer, {
    say: silence,
    complain: silence,
    progress,
  });
}
