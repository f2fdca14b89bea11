/** From messages to the bytes of records, blocks and datagrams. */

import { CATEGORY, layoutOf } from '../../src/codec/editions.js';
import { encodeBlock, encodeRecord } from '../../src/codec/encoder.js';
import { tryEncodeRecord } from '../../src/codec/fast-encoder.js';
import { SERVICE_LAYOUTS } from '../../src/codec/services.js';
import { BLOCK_HEADER_BYTES } from '../../src/codec/structure.js';

/** Adds `bytes` to each message. */
export function* records(messages, { edition }) {
  const layout = layoutOf(edition);
  for (const message of messages) {
    const { category, items } = message;
    if (category === CATEGORY) message.bytes ??= tryEncodeRecord(layout, items) ?? encodeRecord(layout, items);
    else message.bytes ??= encodeRecord(SERVICE_LAYOUTS.get(category), items);
    yield message;
  }
}

function blockOf(records, time) {
  const [{ category }] = records;
  const bytes = records.map((record) => record.bytes);
  return { time, category, records, bytes: encodeBlock(bytes, category) };
}

/**
 * Gives `{ time, category, records, bytes }`. A block is sent when it is full, or its first record has waited for
 * `holdSeconds`. Other categories wait behind it, so that they neither cut it short nor overtake it.
 */
export function* blocks(records, { recordsPerBlock, maxBytes, holdSeconds }) {
  let [held, behind, size] = [[], [], BLOCK_HEADER_BYTES];
  function* send(time) {
    yield blockOf(held, time);
    for (const record of behind) yield blockOf([record], time);
    [held, behind, size] = [[], [], BLOCK_HEADER_BYTES];
  }
  let time = 0;
  for (const record of records) {
    ({ time } = record);
    if (held.length > 0 && time > held[0].time + holdSeconds) yield* send(held[0].time + holdSeconds);
    if (record.category !== CATEGORY) {
      if (held.length > 0) behind.push(record);
      else yield blockOf([record], time);
      continue;
    }
    if (size + record.bytes.length > maxBytes) yield* send(time);
    size += record.bytes.length;
    if (held.push(record) >= recordsPerBlock) yield* send(time);
  }
  if (held.length > 0) yield* send(time);
}

/** Gives `{ time, blocks, bytes }`, with the time of arrival. Blocks that are ready together may share a datagram. */
export function* datagrams(blocks, { blocksPerDatagram, maxBytes, networkDelay }) {
  let [held, size] = [[], 0];
  const datagram = () => ({
    time: held.at(-1).time + networkDelay,
    blocks: held,
    bytes: Buffer.concat(held.map(({ bytes }) => bytes)),
  });
  for (const block of blocks) {
    const isFull = held.length >= blocksPerDatagram || size + block.bytes.length > maxBytes;
    if (held.length > 0 && (isFull || block.time > held[0].time + 0.02)) {
      yield datagram();
      [held, size] = [[], 0];
    }
    held.push(block);
    size += block.bytes.length;
  }
  if (held.length > 0) yield datagram();
}
