/** CAT023: the status of a ground station and of its services. */

import type { Meanings, Numbers, ServiceCategory, StateReport, StationReport } from '../category.js';
import { dataSource, timeOfDay } from '../definitions/common.js';
import { code, extended, flag, group, integer, quantity, repetitive, spare, unsigned } from '../definitions/nodes.js';
import {
  COUNTERS,
  countedSince,
  countersOf,
  expansion,
  noGo,
  serviceName,
  specialPurpose,
  stateOf,
} from '../definitions/service-items.js';
import type { Values } from '../reader.js';

/** From 20 on, CAT023 counts kinds of message that only VDL Mode 4 has. */
const VDL_MESSAGES = `TIS-B management,basic,high-dynamic,full-position,basic ground,TCP,UTC time,data,high-resolution,airborne target,ground target,vehicle target,two-slot TCP`;

const uap = [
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

const STATION_FLAGS = {
  NOGO: 'NOGO',
  ODP: 'processor overloaded',
  OXT: 'ground link overloaded',
  TSV: 'time source invalid',
  SPO: 'spoofing suspected',
};

/** The codes of STYP for TIS-B, FIS-B, GRAS and multilateration. */
const OTHER_SERVICES = [4, 5, 6, 7, 8, 9];

function report(items: Values, meaningOf: Meanings): StationReport {
  const { I015, I100: station, I101: configuration, I110: status } = items as Record<string, Numbers | undefined>;
  const service = serviceName(I015?.SID);
  const conditions = Object.entries(STATION_FLAGS).map(([bit, words]) => station?.[bit] === 1 && words);
  const kindOfService = I015 && meaningOf('I015.STYP', I015.STYP);
  const otherService = OTHER_SERVICES.includes(I015?.STYP ?? 0) ? kindOfService : undefined;
  const states: StateReport[] = [];
  if (station) {
    const qualifier = I015 && `${service}, ${kindOfService}`;
    states.push({ subject: 'station', part: 'station', qualifier, otherService, ...stateOf(conditions, station.GSSP) });
  }
  if (status) {
    const state = stateOf([meaningOf('I110.STAT', status.STAT)], configuration?.SSRP);
    states.push({ subject: service, part: 'service', qualifier: kindOfService, otherService, ...state });
  }
  return {
    states,
    counters: countersOf(service, items, 'I120', meaningOf),
    reportPeriod: otherService ? undefined : configuration?.RP,
    service,
  };
}

export const cat023: ServiceCategory = {
  number: 23,
  title: 'Station and service status',
  role: 'status',
  edition: '1.3',
  uap,
  timeItem: 'I070',
  showsLife: true,
  report,
};
