import type { Palette } from '../render/text.js';

/** In a file of its own, as code that start.ts runs cannot import a module, which chalk is. */
export async function colours(): Promise<Palette> {
  const { Chalk } = await import('chalk');
  const { red, yellow, blue, green, bold, cyan, dim } = new Chalk({ level: 1 });
  return { error: red, warning: yellow, notice: blue, ok: green, heading: bold, name: cyan, dim };
}
