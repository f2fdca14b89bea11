import { groupDigits } from '../base/wording.js';
import type { ServiceLayout } from '../codec/services.js';
import { categoryName } from '../codec/structure.js';
import type { RecordFinding } from '../records/findings.js';
import { stationReportOf } from '../records/services.js';

/** A service record in a few words. */
export function serviceText(record: RecordFinding<ServiceLayout>): string {
  const { layout, status } = record;
  const { states = [], counters = [], editions = [] } = stationReportOf(record);
  const facts = [
    ...states.map(({ subject, state }) => `${subject} ${state}`),
    ...counters.map(({ count, title }) => `${groupDigits(count)} ${title}`),
    ...editions.map(({ category, edition }) => `${categoryName(category)} ${edition}`),
  ];
  const words = status === 'ok' ? facts.join('; ') || layout.title.toLowerCase() : 'cannot be trusted';
  return `${categoryName(layout.category)}: ${words}`;
}
