/** Reads addresses and sources as people type them. */

import { isGlob } from './glob.js';

/** Six upper-case hex digits, or a glob for them; undefined if no address could match. */
export function addressPattern(text: string): string | undefined {
  const digits = text.replace(/^0x/i, '').toUpperCase();
  const fixed = digits.replaceAll('*', '').length;
  if (!/^[0-9A-F*?]+$/.test(digits) || fixed > 6) return undefined;
  if (!isGlob(digits)) return digits.padStart(6, '0');
  return fixed === 6 || digits.includes('*') ? digits : undefined;
}

/** `20/206` or `0x14/0xCE`, as SAC * 256 + SIC; NaN for anything else. */
export function parseSource(text: string): number {
  const [sac, sic] = (/^(\d{1,3}|0x[\da-f]{1,2}) ?[/:] ?(\d{1,3}|0x[\da-f]{1,2})$/i.exec(text) ?? [])
    .slice(1)
    .map(Number);
  return sac < 256 && sic < 256 ? sac * 256 + sic : Number.NaN;
}
