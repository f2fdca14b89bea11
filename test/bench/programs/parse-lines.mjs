/** The yardstick for the library and for `encode`: a program that only parses JSON lines. */
import { createReadStream } from 'node:fs';

let rest = '';
for await (const chunk of createReadStream(process.argv[2], 'utf8')) {
  const lines = (rest + chunk).split('\n');
  rest = lines.pop();
  for (const line of lines) if (!JSON.parse(line).type) process.exit(2);
}
