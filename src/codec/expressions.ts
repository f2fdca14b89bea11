/** JavaScript source for reading bits, shared by the compilers. In it `b` is the bytes and `p` the current index. */

/** An expression for up to 32 bits, starting `firstBit` bits after `b[p]`. */
export function bitsExpression(firstBit: number, bits: number, signed = false): string {
  const first = firstBit >> 3;
  const count = ((firstBit + bits + 7) >> 3) - first;
  const terms = Array.from({ length: count }, (_, byte) => `b[p+${first + byte}]<<${8 * (count - 1 - byte)}`);
  const above = 32 - 8 * count + (firstBit & 7);
  return `((${terms.join('|')})<<${above}${signed ? '>>' : '>>>'}${32 - bits})`;
}
