import { Assessment } from '../../src/measure/assess/assessment.js';
import { rateSources } from '../../src/measure/assess/rating.js';
import { Filter } from '../../src/select/filters.js';
import { Selection } from '../../src/select/selection.js';
import { feedTraffic } from './analyse.js';

/** The JSON and the incidents of one check, for the first source of an input. */
export function ratingOf(name, input) {
  const assessment = new Assessment({ profile: '5nm', isLive: false });
  assessment.end([feedTraffic(new Selection(assessment, new Filter({}), {}, true), input)], true);
  return rateSources(assessment)[0].ratings.find(({ json }) => json.name === name);
}
