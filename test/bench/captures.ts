import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { BREAKAGES } from '../../samples/breakages.js';
import { pcapOf, rawOf } from '../../samples/capture.js';
import { Random } from '../../samples/random.js';
import { traffic } from '../../samples/traffic.js';
import { FILE_HEADER_BYTES } from '../../src/capture/formats/pcap-header.js';
import { decode, type Edition, type Encodable, encode } from '../../src/index.js';

/** Blocks, each with its capture time in seconds since 1970. */
type Reports = { time: number; block: Uint8Array; count?: number }[];

/** The records of one kind of feed, block by block. */
export interface Feed {
  name: string;
  blocks: Encodable[][];
}

const MIDNIGHT = Date.UTC(2026, 2, 14) / 1000;
const SYNTHETIC_RECORDS = 100_000;

export function syntheticFeeds(): (() => Feed)[] {
  const blocks = (edition: Edition): Encodable[][] =>
    Array.from(traffic({ count: SYNTHETIC_RECORDS, targets: 200, edition }), ({ items }) => [{ edition, items }]);
  // Without surface targets, editions 2.1 and 2.7 fit equally to the end.
  const enRoute = (): Encodable[][] => blocks('2.4').filter(([{ items }]) => !items.I271);
  return [
    () => ({ name: 'synthetic, airport', blocks: blocks('2.7') }),
    () => withWarnings({ name: 'synthetic, en route, 3% warnings', blocks: enRoute() }, 0.03),
  ];
}

export function recordedFeed(file: string): Feed {
  const byBlock = new Map<number, Encodable[]>();
  for (const line of decode(readFileSync(file)))
    if (line.status !== 'error') byBlock.set(line.block, [...(byBlock.get(line.block) ?? []), line]);
  if (byBlock.size === 0) throw new Error(`${file} has no good CAT021 record`);
  return { name: basename(file), blocks: [...byBlock.values()] };
}

/** Half have a reserved code, which the scanner finds. The others break a rule, where the edition has rules. */
export function withWarnings({ name, blocks }: Feed, share: number): Feed {
  const random = new Random(3);
  const spoilt = (line: Encodable): Encodable => {
    const isRule = line.edition >= '2' && random.chance(0.5);
    const fault = isRule ? { I008: { RA: 0, TC: 0, TS: 0, ARV: 0, CDTIA: 0, NOTTCAS: 0, SA: 0 } } : { I020: 7 };
    return { ...line, items: { ...line.items, ...fault } };
  };
  return { name, blocks: blocks.map((lines) => lines.map((line) => (random.chance(share) ? spoilt(line) : line))) };
}

/** Every record gets another source, and is sent a quarter of a second later. */
export function throughGateway({ name, blocks }: Feed): Feed {
  const passed = ({ edition, items }: Encodable): Encodable => ({
    edition,
    items: { ...items, I010: { SAC: 1, SIC: 1 }, ...(items.I077 && { I077: (items.I077 + 0.25) % 86400 }) },
  });
  return { name, blocks: blocks.map((lines) => lines.map(passed)) };
}

/** The feed's blocks, repeated until they hold `records` or a few more. */
export function reportsOf({ blocks }: Feed, records: number): Reports {
  const originals = blocks.map((lines) => ({
    time: MIDNIGHT + (lines[0].items.I077 ?? lines[0].items.I030 ?? lines[0].timeOfDay ?? 0),
    block: encode(lines.map((line) => ({ ...line, block: 1 }))),
    count: lines.length,
  }));
  const reports: Reports = [];
  for (let count = 0; count < records; count += reports.at(-1).count)
    reports.push(originals[reports.length % originals.length]);
  return reports;
}

export function withDamage(reports: Reports, share: number): Reports {
  const random = new Random(2);
  const broken = (block: Uint8Array): Uint8Array => random.pick(Object.values(BREAKAGES))(block, random);
  return reports.map((report) => (random.chance(share) ? { ...report, block: broken(report.block) } : report));
}

export function evenlyPaced(reports: Reports, perSecond: number, seconds: number): Reports {
  return Array.from({ length: perSecond * seconds }, (_, index) => ({
    time: MIDNIGHT + index / perSecond,
    block: reports[index % reports.length].block,
  }));
}

/** Writes NAME.pcap and NAME.ast. */
export function writeBoth(name: string, reports: Reports): void {
  writeFileSync(`${name}.pcap`, pcapOf(reports));
  writeFileSync(`${name}.ast`, rawOf(reports));
}

export function writeRepeated(path: string, pcap: string, times: number): void {
  const whole = readFileSync(pcap);
  writeFileSync(path, whole);
  for (let time = 1; time < times; time++) appendFileSync(path, whole.subarray(FILE_HEADER_BYTES));
}
