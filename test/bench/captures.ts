import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { BREAKAGES } from '../../samples/breakages.js';
import { pcapOf, rawOf } from '../../samples/capture.js';
import { Random } from '../../samples/random.js';
import { traffic } from '../../samples/traffic.js';
import { FILE_HEADER_BYTES } from '../../src/capture/formats/pcap-header.js';
import { decode, encode } from '../../src/index.js';

/** Blocks, each with its capture time in seconds since 1970. */
type Reports = { time: number; block: Uint8Array }[];

export interface Corpus {
  reports: Reports;
  records: number;
  /** A target that the filter can select. */
  address: string;
}

const MIDNIGHT = Date.UTC(2026, 2, 14) / 1000;

export function syntheticCorpus(records: number): Corpus {
  const corpus: Corpus = { reports: [], records, address: '' };
  for (const { time, block, items } of traffic({ count: records, targets: 200 })) {
    corpus.address ||= String(items.I080);
    corpus.reports.push({ time, block });
  }
  return corpus;
}

/** The good blocks of a recording, repeated until they hold `records` or a few more. */
export function corpusOf(file: string, records: number): Corpus {
  const lines = decode(readFileSync(file)).flatMap((line) =>
    line.type === 'record' && line.status === 'ok' ? line : [],
  );
  if (lines.length === 0) throw new Error(`${file} has no good CAT021 record`);
  const byBlock = new Map<number, typeof lines>();
  for (const line of lines) byBlock.set(line.block, [...(byBlock.get(line.block) ?? []), line]);
  const originals = [...byBlock.values()].map((group) => ({
    time: MIDNIGHT + (group[0].items.I077 ?? group[0].timeOfDay ?? 0),
    block: encode(group),
    count: group.length,
  }));
  const corpus: Corpus = { reports: [], records: 0, address: lines[0].address ?? '0' };
  while (corpus.records < records) {
    const original = originals[corpus.reports.length % originals.length];
    corpus.reports.push(original);
    corpus.records += original.count;
  }
  return corpus;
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
