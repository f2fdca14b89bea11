/** A real terminal, in a tmux server of its own. */

import { execFileSync, spawnSync } from 'node:child_process';
import { setTimeout } from 'node:timers/promises';
import { BIN, ENV, ROOT } from './cli.js';

const PATIENCE_MS = 30_000;

/** It runs a shell in which `asterix021` is the built CLI, and which prints `exit N` after each command. */
export function openTerminal(socket, { width = 80, height = 24 } = {}) {
  const { TMUX: _, ...env } = { ...ENV, LC_ALL: 'C.UTF-8' };
  const tmux = (...words) => execFileSync('tmux', ['-u', '-S', socket, ...words], { env, encoding: 'utf8' });
  const shell = ['env', 'PS1=exit $?\\n$ ', 'HISTFILE=', 'bash', '--norc', '--noprofile'];
  tmux('-f', '/dev/null', 'new-session', '-d', '-x', `${width}`, '-y', `${height}`, '-c', ROOT, ...shell);
  const terminal = {
    tmux,
    screen: (...options) => tmux('capture-pane', '-p', ...options),
    /** One of tmux's format variables. */
    ask: (name) => tmux('display-message', '-p', `#{${name}}`).trim(),
    press: (...keys) => tmux('send-keys', ...keys),
    type: (text) => tmux('send-keys', '-l', '--', text),
    run(line) {
      terminal.type(`clear; ${line.replaceAll('asterix021 ', `'${process.execPath}' '${BIN}' `)}\r`);
    },
    /** Gives the first screen that has the text, or passes the test. */
    async until(wanted) {
      for (const started = Date.now(); ; await setTimeout(20)) {
        const screen = terminal.screen();
        if (typeof wanted === 'string' ? screen.includes(wanted) : wanted.test(screen)) return screen;
        if (Date.now() - started > PATIENCE_MS) throw new Error(`the screen never showed ${wanted}:\n${screen}`);
      }
    },
    close: () => spawnSync('tmux', ['-S', socket, 'kill-server']),
  };
  return terminal;
}
