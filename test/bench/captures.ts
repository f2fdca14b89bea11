import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { packetOf } from '../../samples/capture.js';
import { FAULTS } from '../../samples/faults.js';
import { Random } from '../../samples/random.js';
import { traffic } from '../../samples/traffic.js';
import { pcapHeader } from '../../src/capture/pcap-writer.js';
import { decode, encode } from '../../src/index.js';

export interface Corpus {
  blocks: Uint8Array[];
  records: number;
  /** A target that the filter can select. */
  address: string;
}

export function syntheticCorpus(records: number): Corpus {
  const blocks: Uint8Array[] = [];
  let address = '';
  for (const { block, items } of traffic({ count: records, targets: 200 })) {
    address ||= String(items.I080);
    blocks.push(block);
  }
  return { blocks, records, address };
}

/** The good blocks of a recording, repeated until they hold `records` or a few more. */
export function corpusOf(file: string, records: number): Corpus {
  const lines = decode(readFileSync(file)).flatMap((line) =>
    line.type === 'record' && line.status === 'ok' ? line : [],
  );
  if (lines.length === 0) throw new Error(`${file} has no good CAT021 record`);
  const byBlock = new Map<number, typeof lines>();
  for (const line of lines) byBlock.set(line.block, [...(byBlock.get(line.block) ?? []), line]);
  const originals = [...byBlock.values()].map((group) => ({ block: encode(group), count: group.length }));
  const corpus: Corpus = { blocks: [], records: 0, address: lines[0].address ?? '0' };
  while (corpus.records < records) {
    const { block, count } = originals[corpus.blocks.length % originals.length];
    corpus.blocks.push(block);
    corpus.records += count;
  }
  return corpus;
}

export function withDamage(blocks: Uint8Array[], share: number): Uint8Array[] {
  const random = new Random(2);
  return blocks.map((block) => (random.chance(share) ? random.pick(Object.values(FAULTS))(block, random) : block));
}

/** One datagram a block, evenly spaced. */
export function writeCapture(path: string, blocks: Uint8Array[], { repeats = 1, perSecond = 50 } = {}): void {
  const start = Date.UTC(2026, 2, 14, 9, 30) / 1000;
  const body = Buffer.concat(blocks.map((block, index) => packetOf({ time: start + index / perSecond, block })));
  writeFileSync(path, pcapHeader(false));
  for (let repeat = 0; repeat < repeats; repeat++) appendFileSync(path, body);
}
