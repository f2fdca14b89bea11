import type { Amount } from '../capture/tally.js';
import type { InputSummary } from '../records/input-summary.js';

/** Where every packet, byte and line of an input went. In each group, the other numbers add up to `total`. */
export interface Account {
  /** `unread` is there only if the run was stopped with some of the input still on its way. */
  bytes: {
    total: number;
    cat021: number;
    otherCategories: number;
    damage: number;
    framing: number;
    skipped: number;
    unread?: number;
  };
  packets?: { total: number; asterix: number; damaged: number; skipped: number; unread?: number };
  lines?: { total: number; data: number; damaged: number; skipped: number };
  skipped: { reason: string; packets?: number; lines?: number; bytes?: number; withCat021?: number }[];
}

export function accountOf(input: InputSummary): Account {
  const { text, payloadBytes, framingBytes: framing, asterixPackets: asterix, damagedPackets: damaged } = input;
  const skipped = (unit: keyof Amount): number =>
    [...input.skipped.values()].reduce((sum, entry) => sum + entry[unit], 0);
  const bytes = { ...payloadBytes, framing, skipped: skipped('bytes') };
  const packets = { asterix, damaged, skipped: skipped('packets') };
  return {
    bytes: withTotal((text?.bytes ?? input.bytes) + input.bytesAfterGzip, bytes),
    packets: input.packets > 0 ? withTotal(input.packets, packets) : undefined,
    lines: text && { total: text.lines, data: text.dataLines, damaged: text.damagedLines, skipped: skipped('lines') },
    skipped: [...input.skipped].map(([reason, entry]) => ({
      reason,
      packets: entry.packets || undefined,
      lines: entry.lines || undefined,
      bytes: entry.bytes || undefined,
      withCat021: entry.withCat021 || undefined,
    })),
  };
}

function withTotal<Parts extends Record<string, number>>(
  total: number,
  parts: Parts,
): Parts & { total: number; unread?: number } {
  const unread = Object.values(parts).reduce((rest, part) => rest - part, total);
  return { total, ...parts, unread: unread || undefined };
}
