/** Reads the station's own reports. They are few, so the careful path does it all. */

import { movedProblem, type Problem, severityOf } from '../codec/problems.js';
import { readRecord, type Values } from '../codec/reader.js';
import { SERVICE_LAYOUTS, type ServiceLayout } from '../codec/services.js';
import { BLOCK_HEADER_BYTES, sourceOfRecord } from '../codec/structure.js';
import type { Block } from '../framing/block.js';

export interface ServiceFinding {
  file: string | undefined;
  block: Block;
  start: number;
  end: number;
  layout: ServiceLayout;
  items: Values;
  source: number;
  /** A warning, if its values cannot be trusted. */
  problem: Problem | undefined;
  /** NaN if it has none. */
  timeOfDay: number;
  /** The same across days, once the model of the traffic has seen it. */
  time: number;
}

/** The records of a block; none if it is of no such category. From one that does not parse on, the rest is one. */
export function readServices(block: Block, file?: string): ServiceFinding[] {
  const { bytes } = block;
  const layout = SERVICE_LAYOUTS.get(bytes[block.start]);
  const services: ServiceFinding[] = [];
  let doubt: Problem | undefined;
  for (let start = block.start + BLOCK_HEADER_BYTES; layout && start < block.end; ) {
    const { items, problems, complete, end: reached } = readRecord(layout, bytes, start, block.end);
    // Reserved codes and further extents pass, as another edition may define them.
    const error = problems.find(({ code }) => severityOf(code) === 'error' && code !== 'repetition-zero');
    const problem: Problem | undefined = error && { ...movedProblem(error, 0), code: 'service-unreadable' };
    const end = complete && !error ? reached : block.end;
    const timeOfDay = problem ? Number.NaN : Number(items[layout.timeItem]);
    services.push({
      file,
      block,
      start,
      end,
      layout,
      items,
      source: sourceOfRecord(bytes, start, end),
      problem,
      timeOfDay,
      time: Number.NaN,
    });
    doubt = problem && {
      ...problem,
      code: 'broken-block',
      path: undefined,
      message: `its block is broken: ${problem.message}`,
    };
    start = end;
  }
  for (const service of services) service.problem ??= doubt;
  return services;
}
