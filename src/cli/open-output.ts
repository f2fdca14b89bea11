import { extensionWarning } from '../pipeline/extensions.js';
import type { FileFormat } from '../pipeline/formats.js';
import { OutputFile } from '../pipeline/output-file.js';
import { complain } from './terminal/terminal.js';

/** Opens a command's output, and warns if its name promises another format. `inputs` must not be overwritten. */
export function openOutput(path: string, inputs: readonly string[], format: FileFormat): OutputFile {
  const file = new OutputFile(path, inputs, format.capture);
  if (format.isBinary) file.refuseTerminal();
  const warning = extensionWarning(path, format);
  if (warning) complain(`warning: ${warning}`);
  return file;
}
