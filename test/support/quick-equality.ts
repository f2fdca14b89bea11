import { isDeepStrictEqual } from 'node:util';
import { expect } from 'vitest';

const isLong = (value) => (Array.isArray(value) || value instanceof Uint8Array) && value.length >= 50;

// Vitest takes seconds over the lines or bytes of a sample. Node's test is stricter, so its yes holds for every matcher.
// Its no is left to Vitest, which knows the looser ones and shows the difference.
expect.addEqualityTesters([(a, b) => (isLong(a) && isDeepStrictEqual(a, b) ? true : undefined)]);
