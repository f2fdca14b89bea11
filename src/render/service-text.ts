import { groupDigits } from '../base/wording.js';
import { categoryName } from '../codec/structure.js';
import type { ServiceFinding } from '../records/services.js';
import { countersOf, editionsOf, statesOf } from '../records/station-report.js';

/** A service record in a few words. */
export function serviceText(service: ServiceFinding): string {
  const { layout, problem } = service;
  const facts = [
    ...statesOf(service).map(({ subject, state }) => `${subject} ${state}`),
    ...countersOf(service).map(({ count, title }) => `${groupDigits(count)} ${title}`),
    ...editionsOf(service),
  ];
  return `${categoryName(layout.category)}: ${problem ? 'cannot be trusted' : facts.join('; ') || layout.title.toLowerCase()}`;
}
