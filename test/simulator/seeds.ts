import { Random } from '../../samples/random.js';

/** Each choice and each stage draws from a stream of its own, so that an option or a fault changes nothing else. */
export function randomFor({ seed }, purpose) {
  const mixed = [...purpose].reduce((hash, letter) => Math.imul(hash ^ letter.charCodeAt(0), 0x01000193), seed);
  return new Random(new Random(mixed).integer(0, 2 ** 31));
}
