import { writeFileSync } from 'node:fs';
import { sampleFiles } from './files.js';

for (const [name, bytes] of Object.entries(sampleFiles())) writeFileSync(new URL(name, import.meta.url), bytes);
