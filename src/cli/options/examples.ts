/** The end of a command's help. */
export function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  asterix021 ${line}`).join('\n')}`;
}
