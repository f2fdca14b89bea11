/** A synthetic feed of a healthy station. Every stage is a generator, so a feed of any length takes flat memory. */

import { CATEGORY } from '../../src/codec/editions.js';
import { chunks } from './containers.js';
import { messages } from './messages.js';
import { blocks, datagrams, records } from './packing.js';
import { scenarioOf } from './scenario.js';
import { sky } from './sky.js';
import { listen } from './station.js';

/** Each stage takes the stream of the stage before it, and the scenario. */
const STAGES = {
  sky: (_nothing, scenario) => sky(scenario),
  sightings: listen,
  messages,
  records,
  blocks,
  datagrams,
  chunks,
};

/**
 * The stream that comes out of the stage named `last`. `edits` has, by the name of a stage, a function from that
 * stage's stream and the scenario to the stream that the next stage gets. That is where a fault goes in.
 */
export function streamOf(scenario, last = 'chunks', edits = {}) {
  const unknown = [last, ...Object.keys(edits)].find((name) => !(name in STAGES));
  if (unknown) throw new Error(`the simulator has no stage "${unknown}"`);
  let stream = [];
  for (const [name, stage] of Object.entries(STAGES)) {
    stream = stage(stream, scenario);
    stream = edits[name]?.(stream, scenario) ?? stream;
    if (name === last) break;
  }
  return stream;
}

/** A whole feed in memory: its file as `input`, and the target `reports` in it, each with its time of `arrival`. */
export function simulate(seed, options = {}, edits = {}) {
  const scenario = scenarioOf(seed, options);
  const sent = [...streamOf(scenario, 'datagrams', edits)];
  const reports = sent.flatMap(({ time: arrival, blocks }) =>
    blocks
      .filter(({ category }) => category === CATEGORY)
      .flatMap(({ records }) => records.map((record) => ({ ...record, arrival }))),
  );
  const input = Buffer.concat([...streamOf(scenario, 'chunks', { datagrams: () => sent, chunks: edits.chunks })]);
  return { scenario, reports, input };
}
