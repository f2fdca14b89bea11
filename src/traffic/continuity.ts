/** The checks that compare a record with its target's earlier ones. */

import { wordsOf } from '../capture/payload.js';
import { has } from '../codec/digest.js';
import type { Problem, ProblemCode } from '../codec/problems.js';
import { displayPath } from '../codec/structure.js';
import { addressText } from '../codec/values.js';
import { isUntrustworthy, keep, located, type RecordFinding } from '../records/findings.js';
import { positionTime, secondsBetween } from '../records/view.js';
import { Fix, PositionJudge } from './position-judge.js';

/** Past this many targets, all are forgotten and followed afresh. */
const MAX_TRACKED_TARGETS = 100_000;
const REMEMBERED_RECORDS = 8;
const MAX_PROVISIONAL_RECORDS = 8192;

/** The problem is worded only if it is going to be shown. */
export type Alert = (record: RecordFinding, code: ProblemCode, describe: () => Problem) => void;

class Target extends PositionJudge {
  latestTime = Number.NaN;
  readonly hashes = new Int32Array(REMEMBERED_RECORDS);
  records = 0;
  /** The records of a track that a later position may yet show to be wild. */
  provisional: RecordFinding[] = [];

  remembers(hash: number): boolean {
    for (let slot = 0; slot < REMEMBERED_RECORDS; slot++) if (this.hashes[slot] === hash) return true;
    return false;
  }
}

interface Source {
  coverage: Fix;
  targets: Map<number, Target>;
}

export class Continuity {
  private readonly sources = new Map<number, Source>();
  private provisionalCount = 0;
  private targetCount = 0;

  constructor(private readonly alert: Alert) {}

  check(record: RecordFinding): void {
    const { digest, view, layout } = record;
    if (isUntrustworthy(record)) return;
    const source = this.sources.get(record.source) ?? this.addSource(record.source);
    const target = source.targets.get(view.address | 0) ?? this.addTarget(source, view.address);
    const hash = hashOf(record.block.bytes, record.start, record.end);
    if (target.remembers(hash)) {
      this.duplicate(record);
      return;
    }
    target.hashes[target.records++ % REMEMBERED_RECORDS] = hash;

    const time = positionTime(digest);
    const isSharedAddress = digest.addressType === (layout.family === 2 ? 1 : 0);
    if (!has(time) || isSharedAddress) return;
    const step = secondsBetween(target.latestTime, time);
    target.latestTime = time;
    if (step < 0) this.timeBackwards(record, -step);
    if (view.hasPosition) this.position(record, target, time, source.coverage);
  }

  private position(record: RecordFinding, target: Target, time: number, coverage: Fix): void {
    const verdict = target.verdictOn(time, record.view.lat, record.view.lon, coverage);
    if (verdict === 'wild') {
      this.jump(record, target.anchor, 'earlier');
      return;
    }
    if (target.provisional.length > 0 && (verdict !== 'fits' || !target.isProvisional)) {
      if (verdict === 'corrects') for (const earlier of target.provisional) this.jump(earlier, target.anchor, 'later');
      this.provisionalCount -= target.provisional.length;
      target.provisional = [];
    }
    if (target.isProvisional && this.provisionalCount >= MAX_PROVISIONAL_RECORDS) target.isProvisional = false;
    if (target.isProvisional) {
      target.provisional.push(keep(record));
      this.provisionalCount++;
    }
  }

  private duplicate(record: RecordFinding): void {
    const { start, end } = record;
    const code = 'duplicate-record';
    this.alert(record, code, () => ({
      code,
      start,
      end,
      message: `this report of ${addressText(record.view.address)} came before`,
    }));
  }

  private timeBackwards(record: RecordFinding, seconds: number): void {
    const { time071, time073 } = record.digest;
    const path = has(time071) ? 'I071' : has(time073) ? 'I073' : 'I030';
    this.warn(
      record,
      'time-backwards',
      path,
      () => `is ${seconds.toFixed(3)} s earlier than in its previous report; expected the same time or later`,
    );
  }

  private jump(record: RecordFinding, believed: Fix, when: 'earlier' | 'later'): void {
    const { lat, lon } = record.view;
    this.warn(record, 'position-jump', has(record.digest.lat131) ? 'I131' : 'I130', () => {
      const seconds = Math.abs(secondsBetween(believed.timeOfDay, positionTime(record.digest))).toFixed(1);
      const other = `its position ${seconds} s ${when} (${believed.lat.toFixed(3)}, ${believed.lon.toFixed(3)})`;
      return `is at ${lat.toFixed(3)}, ${lon.toFixed(3)}, which is ${believed.milesTo(lat, lon).toFixed(1)} NM from ${other}; expected a distance that can be flown`;
    });
  }

  private warn(record: RecordFinding, code: ProblemCode, path: string, finding: () => string): void {
    this.alert(record, code, () =>
      located(record, code, path, `${displayPath(path)} of ${addressText(record.view.address)} ${finding()}`),
    );
  }

  private addSource(id: number): Source {
    const source = { coverage: new Fix(), targets: new Map() };
    this.sources.set(id, source);
    return source;
  }

  private addTarget(source: Source, address: number): Target {
    if (++this.targetCount > MAX_TRACKED_TARGETS) {
      for (const { targets } of this.sources.values()) targets.clear();
      this.targetCount = 1;
      this.provisionalCount = 0;
    }
    const target = new Target();
    source.targets.set(address | 0, target);
    return target;
  }
}

/** Four bytes a step, of a record that has at least four. Never 0, which marks an empty slot. */
function hashOf(bytes: Uint8Array, start: number, end: number): number {
  const words = wordsOf(bytes);
  let hash = Math.imul(words.getInt32(end - 4, true), 0x9e3779b1);
  for (let index = start; index + 4 < end; index += 4) {
    hash = Math.imul(hash ^ (hash >>> 15) ^ words.getInt32(index, true), 0x85ebca6b);
  }
  return hash || 1;
}
