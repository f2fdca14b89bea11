import { childrenOf } from '../../src/codec/structure.js';
import { legalSteps } from '../../src/codec/values.js';

const CHARACTERS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789 ';
const hexDigits = (random, bytes) => Buffer.from(random.bytes(bytes)).toString('hex').toUpperCase();

/** The ends of a range and the values round 0 are where faults hide. */
function integerIn(random, min, max) {
  return random.chance(0.3)
    ? random.pick([min, max, -1, 0, 1, 2].filter((value) => value >= min && value <= max))
    : random.integer(min, max);
}

function fieldValue({ bits, content }, random, previous) {
  if (content.kind === 'hex') return hexDigits(random, bits / 8);
  if (content.kind === 'octal') return random.integer(0, 0o7777).toString(8).padStart(4, '0');
  if (content.kind === 'callsign')
    return Array.from({ length: random.integer(1, 8) }, () => random.pick(CHARACTERS))
      .join('')
      .trimEnd();
  if (content.kind === 'code') return Number(random.pick(Object.keys(content.meanings)));
  if (content.kind === 'integer') return integerIn(random, 0, content.highest ?? 2 ** bits - 1);
  const quantity = content.kind === 'switched' ? content.options[previous] : content;
  return Number(((integerIn(random, ...legalSteps(bits, quantity)) * quantity.lsb[0]) / quantity.lsb[1]).toFixed(10));
}

function valuesOf(nodes, random) {
  const entries = [];
  for (const node of nodes.filter(({ kind }) => kind !== 'spare'))
    entries.push([node.name, itemValue(node, random, entries.at(-1)?.[1])]);
  return Object.fromEntries(entries);
}

function itemValue(item, random, previous) {
  if (item.kind === 'field') return fieldValue(item, random, previous);
  if (item.kind === 'group') return valuesOf(item.members, random);
  if (item.kind === 'extended')
    return valuesOf(item.extents.slice(0, random.integer(1, item.extents.length)).flat(), random);
  if (item.kind === 'repetitive')
    return Array.from({ length: random.integer(1, 3) }, () =>
      item.isBare ? fieldValue(item.entry[0], random) : valuesOf(item.entry, random),
    );
  if (item.kind === 'explicit' && !item.contents) return hexDigits(random, random.integer(1, 12));
  return valuesOf(
    childrenOf(item).filter(() => random.chance(0.6)),
    random,
  );
}

/** Any items with legal values, whether or not they make sense together. */
export function randomItems({ record, mandatory }, random, share = random.between(0.1, 1)) {
  return valuesOf(
    childrenOf(record).filter(({ name }) => mandatory.includes(name) || random.chance(share)),
    random,
  );
}
