/** Generated traffic in a wrapping of random size and content, with what must come out of it. */

import { BREAKAGES } from '../../samples/breakages.js';
import { blocksOf } from './analyse.js';
import { join, uint } from './bytes.js';
import { chunked, frame, pcap, segment } from './packets.js';

export function wrappedCase(random, { damageShare = 0, wrongLength = undefined } = {}) {
  const edition = random.pick(['2.7', '2.1', '0.26', '0.23']);
  const carrier = random.pick(['datagrams', 'file', 'TCP']);
  const sizes = wrongLength ? [0, 0, 0, 4, 12] : [0, 1, 2, 4, 8, 12, 20, 50, 90];
  const before = random.pick(sizes);
  const after = before > 0 || wrongLength ? random.pick(sizes) : random.pick(sizes.slice(1));
  const perFrame = random.pick([1, 1, 1, 3]);
  const wrapsEachBlock = carrier === 'datagrams' && random.chance(0.3);
  const originals = blocksOf(60, { edition, seed: random.integer(1, 1e6), targets: 6 });
  // Noise in place of a file's first block cannot be told from a file header, so the first stays whole.
  const broken = new Set(
    originals.flatMap((_, index) => (index % 5 === 0 && index > 0 && random.chance(5 * damageShare) ? index : [])),
  );

  // Constant bytes, a counter, or noise: real headers have all three.
  const filler = (size) => {
    const [constant, kind] = [random.bytes(size), random.pick(['constant', 'counter', 'noise'])];
    let count = 0;
    return () =>
      kind === 'constant' || size === 0 ? constant : kind === 'counter' ? uint(count++, size) : random.bytes(size);
  };
  const [header, trailer] = [filler(before), filler(after)];
  const wrap = (payload) => join(header(), payload, trailer());
  const sent = originals.map((whole, index) => {
    const written = wrongLength ? join('15', wrongLength(whole.length), whole.subarray(3)) : whole;
    if (!broken.has(index)) return written;
    const result = Buffer.from(random.pick(Object.values(BREAKAGES))(written, random));
    // A block that loses just as much as the wrapping has looks like one of a group, as the manual says.
    const lost = written.length - result.length;
    return lost >= 4 && lost === before + after ? result.subarray(0, -1) : result;
  });
  // With groups of blocks in a stream, a wrapping of under four bytes cannot be told from damage.
  const group = carrier !== 'datagrams' && before + after < 4 ? 1 : perFrame;
  const frames = sent.flatMap((_, index) => {
    const blocks = sent.slice(index, index + group);
    return index % group > 0 ? [] : [wrapsEachBlock ? join(blocks.map(wrap)) : wrap(join(blocks))];
  });
  const fileHeader = before + after > 0 && random.chance(0.5) ? random.bytes(random.integer(1, 3000)) : join();
  const inputs = {
    datagrams: () => pcap(frames.map((payload) => frame(payload))),
    file: () => join(fileHeader, frames),
    TCP: () => pcap(chunked(join(frames), 200).map((part, index) => segment(part, 200 * index))),
  };
  const shape = {
    edition,
    carrier,
    before,
    after,
    group,
    wrapsEachBlock,
    fileHeader: fileHeader.length,
    broken: [...broken],
  };
  return { input: inputs[carrier](), originals, broken, shape };
}
