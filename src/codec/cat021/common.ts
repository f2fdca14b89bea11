/** Items and fields that the 0.2x and 2.x families share. */

import { dataSource } from '../definitions/common.js';
import {
  code,
  compound,
  explicit,
  extended,
  type Field,
  flag,
  group,
  integer,
  quantity,
  repetitive,
  signed,
  spare,
  text,
  unsigned,
} from '../definitions/nodes.js';

export function angle<Name extends string>(name: Name, title: string): Field<Name, number> {
  return quantity(name, title, 16, unsigned([360, 2 ** 16], '°'));
}

export function coordinates(bits: number, exponent: number): [Field<'LAT', number>, Field<'LON', number>] {
  const lsb = [180, 2 ** exponent] as const;
  return [
    quantity('LAT', 'Latitude', bits, signed(lsb, '°', { min: -90, max: 90 })),
    quantity('LON', 'Longitude', bits, signed(lsb, '°', { min: -180, below: 180 })),
  ];
}

export const verticalRate = signed([25, 4], 'ft/min');
export const mode3a = text('MODE3A', 'Squawk', 12, 'octal');
export const selectedAltitude = quantity('ALT', 'Altitude', 13, signed([25, 1], 'ft', { min: -1300, max: 100000 }));
export const altitudeSourceGiven = flag('SAS', 'Source stated');
export const altitudeSources = ['unknown', 'holding altitude', 'MCP/FCU', 'FMS'];
export const reporter = flag('RAB', 'Reporter', 'target transponder', 'field monitor');
export const targetFlags = [
  flag('DCR', 'Differential correction'),
  flag('GBS', 'Ground bit', 'not set', 'set'),
  flag('SIM', 'Simulated target'),
  flag('TST', 'Test target'),
] as const;
export const emergencies = [
  'none',
  'general emergency',
  'medical',
  'minimum fuel',
  'radio failure',
  'unlawful interference',
];
export const emitterCategories = {
  0: 'not stated',
  6: 'agile (over 5 g) and fast (over 400 kt)',
  10: 'rotorcraft',
  11: 'glider',
  12: 'lighter than air',
  13: 'unmanned aircraft',
  14: 'spacecraft',
  15: 'ultralight, hang glider or paraglider',
  16: 'parachutist',
  20: 'surface emergency vehicle',
  21: 'surface service vehicle',
  22: 'fixed or tethered obstacle',
};

const GREATER_THAN = 0x7fff;

export const commonItems = [
  dataSource,
  text('I080', 'Target address', 24, 'hex'),
  compound('I110', 'Trajectory intent', [
    extended('TIS', 'Intent status', [
      [
        flag('NAV', 'Intent data', 'available', 'not available'),
        flag('NVB', 'Intent validity', 'valid', 'not valid'),
        spare(5),
      ],
    ]),
    repetitive('TID', 'Trajectory change points', [
      flag('TCA', 'Point number', 'available', 'not available'),
      flag('NC', 'Compliance', 'will be flown', 'will not be flown'),
      integer('TCPN', 'Point number', 6),
      quantity('ALT', 'Altitude', 16, signed([10, 1], 'ft', { min: -1500, max: 150000 })),
      ...coordinates(24, 23),
      code('PT', 'Point type', 4, [
        'unknown',
        'fly-by waypoint',
        'fly-over waypoint',
        'holding pattern',
        'procedure hold',
        'procedure turn',
        'radius-to-fix leg',
        'top of climb',
        'top of descent',
        'start of level flight',
        'cross-over altitude',
        'transition altitude',
      ]),
      code('TD', 'Turn', 2, ['not applicable', 'right', 'left', 'none']),
      flag('TRA', 'Turn radius', 'not available', 'available'),
      flag('TOA', 'Time over point', 'available', 'not available'),
      quantity('TOV', 'Time over point', 24, unsigned([1, 1], 's')),
      quantity('TTR', 'Turn radius', 16, unsigned([1, 100], 'NM')),
    ]),
  ]),
  quantity(
    'I140',
    'Geometric height',
    16,
    signed([25, 4], 'ft', {
      min: -1500,
      max: 150000,
      escape: GREATER_THAN,
      meaning: (raw) => (raw === GREATER_THAN ? 'higher than the aircraft can report' : undefined),
    }),
  ),
  quantity('I145', 'Flight level', 16, signed([1, 4], 'FL', { min: -15, max: 1500 })),
  group('I148', 'Final selected altitude', [
    flag('MV', 'Managed vertical mode', 'off or unknown', 'on'),
    flag('AH', 'Altitude hold', 'off or unknown', 'on'),
    flag('AM', 'Approach mode', 'off or unknown', 'on'),
    selectedAltitude,
  ]),
  group('I150', 'Air speed', [
    flag('IM', 'Kind of speed', 'indicated air speed', 'Mach'),
    quantity('AS', 'Air speed', 15, {
      kind: 'switched',
      options: [unsigned([1, 2 ** 14], 'NM/s'), unsigned([1, 1000], 'Mach')],
    }),
  ]),
  angle('I152', 'Magnetic heading'),
  text('I170', 'Callsign', 48, 'callsign'),
  compound('I220', 'Weather', [
    quantity('WS', 'Wind speed', 16, unsigned([1, 1], 'kt', { max: 300 })),
    quantity('WD', 'Wind direction', 16, unsigned([1, 1], '°', { min: 1, max: 360 })),
    quantity('TMP', 'Temperature', 16, signed([1, 4], '°C', { min: -100, max: 100 })),
    quantity('TRB', 'Turbulence', 8, unsigned([1, 1], '', { max: 15 })),
  ]),
  quantity('I230', 'Roll angle', 16, signed([1, 100], '°', { min: -180, max: 180 })),
  explicit('RE', 'Reserved expansion field'),
  explicit('SP', 'Special purpose field'),
] as const;
