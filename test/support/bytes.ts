/** Test data written by hand, with no help from the encoder. */

export const hex = (text) => Buffer.from(text.replace(/\s/g, ''), 'hex');
export const join = (...parts) =>
  Buffer.concat(parts.flat().map((part) => (typeof part === 'string' ? hex(part) : part)));

export function uint(value, size, littleEndian = false) {
  const bytes = hex(
    BigInt.asUintN(8 * size, BigInt(value))
      .toString(16)
      .padStart(2 * size, '0'),
  );
  return littleEndian ? bytes.reverse() : bytes;
}

const UAP_2 =
  `010 040 161 015 071 130 131 072 150 151 080 073 074 075 076 140 090 210 070 230 145 152 200 155 157 160 165 077
  170 020 220 146 148 110 016 008 271 132 250 260 400 295 43 44 45 46 47 RE SP`.split(/\s+/);
const UAP_0 =
  `010 040 030 130 080 140 090 210 230 145 150 151 152 155 157 160 165 170 095 032 200 020 220 146 148 110 070 131
  29 30 31 32 33 RE SP`.split(/\s+/);

function assemble(uap, items) {
  const frns = uap
    .map((name, index) => [index, items[`I${name}`] ?? items[name]])
    .filter(([, bytes]) => bytes !== undefined);
  const fspec = Buffer.alloc(Math.floor(frns.at(-1)[0] / 7) + 1, 1);
  fspec[fspec.length - 1] = 0;
  for (const [index] of frns) fspec[Math.floor(index / 7)] |= 0x80 >> (index % 7);
  return join(
    fspec,
    frns.map(([, bytes]) => bytes),
  );
}

/** A record from the hex of each item. The mandatory ones are there unless set to undefined. */
export const record2 = (items = {}) =>
  assemble(UAP_2, { I010: '0102', I040: '08', I080: 'ABCDEF', I090: '30', ...items });
export const record0 = (items = {}) =>
  assemble(UAP_0, { I010: '0102', I040: '0028', I030: '000080', I080: 'ABCDEF', I210: '08', ...items });

export function blockOf(category, ...records) {
  const body = join(...records);
  return join(uint(category, 1), uint(body.length + 3, 2), body);
}
export const block = (...records) => blockOf(21, ...records);

export const CAT023 = blockOf(23, 'f780 0102 02 12 45f45f 08 0108 ff08');
export const CAT048 = blockOf(48, 'e0 0102 45f45f a0');
