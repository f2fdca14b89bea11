import { createReadStream } from 'node:fs';
import { decodeStream } from 'asterix021';

for await (const line of decodeStream(createReadStream(process.argv[2]))) if (!line.type) process.exit(2);
