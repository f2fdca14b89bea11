import type { Check } from '../check.js';
import { clock } from './clock.js';
import { latency } from './latency.js';
import { longGaps } from './long-gaps.js';
import { malformed } from './malformed.js';
import { outage } from './outage.js';
import { present } from './present.js';
import { stationStatus } from './station-status.js';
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
];

export const CHECKS_BY_NAME: Readonly<Record<string, Check>> = Object.fromEntries(
  CHECKS.map((check) => [check.name, check]),
);
