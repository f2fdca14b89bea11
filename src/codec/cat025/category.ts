/** CAT025: the status of a ground system. It is the successor of CAT023. */

import type { Meanings, Numbers, ServiceCategory, StateReport, StationReport } from '../category.js';
import { dataSource, timeOfDay } from '../definitions/common.js';
import {
  code,
  extended,
  flag,
  group,
  integer,
  listOfValues,
  quantity,
  repetitive,
  signed,
  spare,
  text,
} from '../definitions/nodes.js';
import {
  COUNTERS,
  countedSince,
  countersOf,
  noGo,
  serviceName,
  specialPurpose,
  stateOf,
} from '../definitions/service-items.js';
import type { Values } from '../reader.js';

const HEALTH = ['running', 'failed', 'degraded', 'undefined'];

/** Codes from `firstOfMaker` on are not reserved, but left to the maker. */
function withMakersCodes(meanings: readonly string[], firstOfMaker: number, bits: number): Record<number, string> {
  const makers = Array.from({ length: 2 ** bits - firstOfMaker }, (_, index) => [
    firstOfMaker + index,
    "the maker's own",
  ]);
  return { ...meanings, ...Object.fromEntries(makers) };
}

const uap = [
  dataSource,
  group('I000', 'Report type', [
    code('RTYP', 'Kind of report', 7, {
      1: 'service and system status',
      2: 'component status',
      3: 'service statistics',
    }),
    flag('RG', 'Cause', 'periodic', 'an event'),
  ]),
  integer('I200', 'Message number', 24),
  integer('I015', 'Service number', 8),
  text('I020', 'Service name', 48, 'callsign'),
  timeOfDay('I070', 'Time of the report'),
  extended('I100', 'System and service status', [
    [
      noGo,
      code('OPS', 'Mode', 2, ['operational', 'standby', 'maintenance']),
      code('SSTAT', 'State of system and service', 4, HEALTH),
    ],
    [spare(1), code('SYSTAT', 'State of the system', 3, HEALTH), code('SESTAT', 'State of the service', 3, HEALTH)],
  ]),
  listOfValues(
    'I105',
    'Error codes',
    code(
      'CODE',
      'Error',
      8,
      withMakersCodes(
        [
          'none',
          'undefined error',
          'time source invalid',
          'time source coasting',
          'track numbers restarted',
          'processor overloaded',
          'ground link overloaded',
          'stopped by the operator',
          'self-test failed',
          'test target failed',
        ],
        32,
        8,
      ),
    ),
  ),
  repetitive('I120', 'Component status', [
    integer('CID', 'Component', 16),
    code('ERRC', 'Error', 6, withMakersCodes(['none', 'undefined error', 'alert', 'alarm'], 16, 6)),
    code('CS', 'State', 2, ['running', 'failed', 'maintenance']),
  ]),
  repetitive('I140', 'Service statistics', [
    code('TYPE', 'Counter', 8, withMakersCodes(COUNTERS, 20, 8)),
    countedSince,
    spare(7),
    integer('COUNT', 'Count', 32),
  ]),
  specialPurpose,
  group('I600', 'Position of the station', [
    quantity('LAT', 'Latitude', 32, signed([180, 2 ** 32], '°')),
    // Some references have 180/2^32 here too, which cannot reach past 90°.
    quantity('LON', 'Longitude', 32, signed([360, 2 ** 32], '°')),
  ]),
  quantity('I610', 'Height of the station', 16, signed([1, 4], 'm')),
  undefined,
];

const STATUS_REPORT = 1;
/** The names in I025/020 are the maker's choice. The specification's examples are 1090ADSB, WAM and 1090TISB. */
const OTHER_SERVICE_NAME = /^(?!.*ADS).*(TIS|FIS|WAM|MLAT)/;

function report(items: Values, meaningOf: Meanings): StationReport {
  const { I000: type, I100: status, I600: position } = items as Record<string, Numbers | undefined>;
  // Code 0 of each of these fields is the normal one.
  const unusual = (path: string, value: number | undefined): string | false => Boolean(value) && meaningOf(path, value);
  const errors = ((items.I105 ?? []) as number[]).map((value) => unusual('I105.CODE', value));
  const modes = ['OPS', 'SSTAT', 'SYSTAT', 'SESTAT'].map((name) => unusual(`I100.${name}`, status?.[name]));
  const service = serviceName(items.I015 as number | undefined);
  const subject = items.I015 === undefined ? 'system' : `system, ${service}`;
  const states = ((items.I120 ?? []) as Numbers[]).map(
    ({ CID, ERRC, CS }): StateReport => ({
      subject: `component ${CID}`,
      part: 'component',
      ...stateOf([unusual('I120.CS', CS), unusual('I120.ERRC', ERRC)]),
    }),
  );
  // I025/100 and 105 are both optional, so a status report that has neither suggests that nothing is wrong.
  if (type?.RTYP === STATUS_REPORT || status !== undefined || errors.length > 0) {
    const name = String(items.I020 ?? '').trim();
    const otherService = OTHER_SERVICE_NAME.test(name) ? name : undefined;
    const state = stateOf([status?.NOGO === 1 && 'NOGO', ...modes, ...errors]);
    states.unshift({ subject, part: 'service', otherService, ...state, isImplied: !status && !items.I105 });
  }
  return {
    states,
    counters: countersOf(service, items, 'I140', meaningOf),
    position: position && { lat: Number(position.LAT), lon: Number(position.LON) },
  };
}

export const cat025: ServiceCategory = {
  number: 25,
  title: 'System status',
  role: 'status',
  edition: '1.6',
  uap,
  timeItem: 'I070',
  showsLife: true,
  report,
};
