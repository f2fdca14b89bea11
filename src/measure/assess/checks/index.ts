import type { Check } from '../check.js';
import { clock } from './clock.js';
import { content } from './content.js';
import { delivery } from './delivery.js';
import { detection } from './detection.js';
import { latency } from './latency.js';
import { longGaps } from './long-gaps.js';
import { malformed } from './malformed.js';
import { outage } from './outage.js';
import { positions } from './positions.js';
import { present } from './present.js';
import { stationStatus } from './station-status.js';
import { timeBase } from './time-base.js';
import { tracking } from './tracking.js';
import { updateProbability } from './update-probability.js';

/** In the order in which they are shown. */
export const CHECKS: readonly Check[] = [
  present,
  malformed,
  outage,
  stationStatus,
  updateProbability,
  longGaps,
  latency,
  clock,
  tracking,
  positions,
  content,
  timeBase,
  delivery,
  detection,
];

export const CHECKS_BY_NAME: Readonly<Record<string, Check>> = Object.fromEntries(
  CHECKS.map((check) => [check.name, check]),
);
