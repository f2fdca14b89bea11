/** A feed with no fault, long enough for the checks to be rated and small enough to try by the thousand. */

import { layoutOf } from '../../../src/codec/editions.js';
import { scenarioOf } from '../scenario.js';
import { randomFor } from '../seeds.js';
import { streamOf } from '../simulate.js';
import { USUAL_ITEMS } from './station.js';

const [LEAST_SECONDS, MOST_SECONDS] = [180, 3600];
/** A feed runs until it has about the usual number of reports. A busy sky or a night may have more, to last longer. */
const [USUAL_REPORTS, MOST_REPORTS] = [2500, 7000];
/** Items that are chosen at random often leave a check nothing to compare, so this share of feeds has the usual ones. */
const SHARE_WITH_USUAL_ITEMS = 0.5;

export function soundFeed(seed: number): { summary: string; input: Buffer } {
  const { period, reportsVelocityAlone, edition, density, container, targets: wanted } = scenarioOf(seed);
  const reportsPerSecond = period > 0 ? 1 / period : reportsVelocityAlone ? 4 : 2;
  const targets = Math.min(wanted, Math.floor(MOST_REPORTS / reportsPerSecond / LEAST_SECONDS));
  const lasting = Math.round((density === 'night' ? MOST_REPORTS : USUAL_REPORTS) / reportsPerSecond / targets);
  const seconds = Math.max(LEAST_SECONDS, Math.min(MOST_SECONDS, lasting));
  const hasUsualItems =
    layoutOf(edition).family === 2 && randomFor({ seed }, 'usual items').chance(SHARE_WITH_USUAL_ITEMS);
  const scenario = scenarioOf(seed, { targets, seconds, items: hasUsualItems ? USUAL_ITEMS : undefined });
  const service = period > 0 ? `every ${period} s` : 'data-driven';
  return {
    summary: `${density}, ${targets} targets, ${seconds} s, ${service}, edition ${edition}, ${container}`,
    input: Buffer.concat([...streamOf(scenario)]),
  };
}
