/** The station's own reports: CAT023, its successor CAT025, and the editions that it declares in CAT247. */

import { dataSource, timeOfDay } from './common.js';
import {
  code,
  explicit,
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
  unsigned,
} from './nodes.js';

const noGo = flag('NOGO', 'Release of the data', 'for operational use', 'not for operational use');
const countedSince = flag('REF', 'Counted since', 'midnight', 'the last report');
const specialPurpose = explicit('SP', 'Special purpose');
const expansion = explicit('RE', 'Reserved expansion');

const COUNTERS = [
  'unknown messages received',
  'messages received too late',
  'failed conversions',
  'messages received',
  'messages sent',
];
/** From 20 on, CAT023 counts kinds of message that only VDL Mode 4 has. */
const VDL_MESSAGES = `TIS-B management,basic,high-dynamic,full-position,basic ground,TCP,UTC time,data,high-resolution,airborne target,ground target,vehicle target,two-slot TCP`;
const HEALTH = ['running', 'failed', 'degraded', 'undefined'];

/** Codes from `firstOfMaker` on are not reserved, but left to the maker. */
function withMakersCodes(meanings: readonly string[], firstOfMaker: number, bits: number): Record<number, string> {
  const makers = Array.from({ length: 2 ** bits - firstOfMaker }, (_, index) => [
    firstOfMaker + index,
    "the maker's own",
  ]);
  return { ...meanings, ...Object.fromEntries(makers) };
}

export const uap023 = [
  dataSource,
  code('I000', 'Report type', 8, { 1: 'station status', 2: 'service status', 3: 'service statistics' }),
  group('I015', 'Service', [
    integer('SID', 'Service number', 4),
    code('STYP', 'Kind of service', 4, {
      1: 'ADS-B over VDL Mode 4',
      2: 'ADS-B over 1090 ES',
      3: 'ADS-B over UAT',
      4: 'TIS-B over VDL Mode 4',
      5: 'TIS-B over 1090 ES',
      6: 'TIS-B over UAT',
      7: 'FIS-B over VDL Mode 4',
      8: 'GRAS over VDL Mode 4',
      9: 'multilateration',
    }),
  ]),
  timeOfDay('I070', 'Time of the report'),
  extended('I100', 'Station status', [
    [
      noGo,
      flag('ODP', 'Processor overloaded'),
      flag('OXT', 'Ground link overloaded'),
      flag('MSC', 'Monitoring', 'not connected, or unknown', 'connected'),
      flag('TSV', 'Time source', 'valid', 'invalid'),
      flag('SPO', 'Spoofing suspected'),
      flag('RN', 'Track numbers restarted'),
    ],
    [quantity('GSSP', 'Period of station status reports', 7, unsigned([1, 1], 's'))],
  ]),
  extended('I101', 'Service configuration', [
    [
      quantity(
        'RP',
        'Period of target reports',
        8,
        unsigned([1, 2], 's', { meaning: (raw) => (raw === 0 ? 'data-driven' : undefined) }),
      ),
      code('SC', 'Service class', 3, ['not stated', 'non-radar airspace']),
      spare(4),
    ],
    [quantity('SSRP', 'Period of service status reports', 7, unsigned([1, 1], 's'))],
  ]),
  quantity('I200', 'Operational range', 8, unsigned([1, 1], 'NM')),
  extended('I110', 'Service status', [
    [spare(4), code('STAT', 'State', 3, ['unknown', 'failed', 'disabled', 'degraded', 'normal', 'starting'])],
  ]),
  repetitive('I120', 'Service statistics', [
    code('TYPE', 'Counter', 8, {
      ...COUNTERS,
      ...Object.fromEntries(VDL_MESSAGES.split(',').map((kind, index) => [20 + index, `${kind} messages received`])),
    }),
    countedSince,
    spare(7),
    integer('CV', 'Count', 32),
  ]),
  undefined,
  undefined,
  undefined,
  expansion,
  specialPurpose,
];

export const uap025 = [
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

export const uap247 = [
  dataSource,
  integer('I015', 'Service number', 8),
  timeOfDay('I140', 'Time of the report'),
  repetitive('I550', 'Editions in use', [
    integer('CAT', 'Category', 8),
    integer('MAIN', 'Edition, before the point', 8),
    integer('SUB', 'Edition, after the point', 8),
  ]),
  undefined,
  specialPurpose,
  expansion,
];
