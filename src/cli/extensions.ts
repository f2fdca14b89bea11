import { type Contents, extensionWarning } from '../render/extensions.js';
import { complain } from './terminal/terminal.js';

export function warnOfExtension(path: string, contents: Contents): void {
  const warning = extensionWarning(path, contents);
  if (warning) complain(`warning: ${warning}`);
}
