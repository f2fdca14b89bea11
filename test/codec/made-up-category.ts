/** The command line, with one more category in its registry. A real one would stand in the list in categories.ts. */

import { CATEGORIES } from '../../src/codec/categories.js';
import { dataSource, timeOfDay } from '../../src/codec/definitions/common.js';
import { code } from '../../src/codec/definitions/nodes.js';
import { stateOf } from '../../src/codec/definitions/service-items.js';

CATEGORIES.push({
  number: 26,
  title: 'Cooling',
  role: 'status',
  edition: '0.1',
  uap: [
    dataSource,
    timeOfDay('I020', 'Time'),
    code('I030', 'Fan', 8, ['normal', 'failed']),
    ...Array(4).fill(undefined),
  ],
  timeItem: 'I020',
  showsLife: true,
  report: (items, meaningOf) => ({
    states: [{ subject: 'fan', part: 'station', ...stateOf([meaningOf('I030', items.I030)]) }],
  }),
});

Object.assign(globalThis, { VERSION: 'made up' });
await (await import('../../src/cli/main.js')).main();
