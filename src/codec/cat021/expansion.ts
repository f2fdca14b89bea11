/** The Reserved Expansion Field (REF), editions 1.4 and 1.5. */

import {
  code,
  compound,
  extended,
  flag,
  group,
  integer,
  populated,
  quantity,
  spare,
  text,
  unsigned,
} from '../definitions/nodes.js';
import { angle } from './common.js';
import { antennaOffset, transponderOffsets } from './meanings.js';

const aboveBase = (raw: number): string =>
  `set to ${(8000 + raw) / 10} hPa${{ 0: ' or less', 4095: ' or more' }[raw] ?? ''}`;
const pressure = group('BPS', 'Pressure setting', [
  spare(4),
  quantity('BPS', 'Setting above 800 hPa', 12, unsigned([1, 10], 'hPa', { meaning: aboveBase })),
]);

const selectedHeading = group('SH', 'Selected heading', [
  spare(4),
  flag('HDR', 'North', 'true', 'magnetic'),
  flag('STAT', 'Heading valid'),
  { ...quantity('SH', 'Heading', 10, unsigned([45, 64], '°')), bitBefore: 'populated' },
]);

const modes = [
  flag('AP', 'Autopilot', 'off', 'on'),
  flag('VN', 'Vertical navigation', 'off', 'on'),
  flag('AH', 'Altitude hold', 'off', 'on'),
  flag('AM', 'Approach mode', 'off', 'on'),
] as const;

const gpsAntenna = integer('GAO', 'GPS antenna offset', 8, antennaOffset);

const surfaceVector = extended('SGV', 'Surface ground vector', [
  [
    flag('STP', 'Stopped'),
    flag('HTS', 'Direction valid'),
    flag('HTT', 'Direction is', 'heading', 'ground track'),
    flag('HRD', 'North', 'true', 'magnetic'),
    quantity('GSS', 'Ground speed', 11, unsigned([1, 8], 'kt')),
  ],
  [quantity('HGT', 'Heading or ground track', 7, unsigned([45, 16], '°'))],
]);

const receivers = [flag('ES', 'Receives 1090 ES'), flag('UAT', 'Receives UAT')] as const;

const trueHeading = angle('TNH', 'True heading');

const codeStatus = [
  flag('V', 'Validation', 'validated', 'not validated'),
  spare(1),
  flag('L', 'Origin', 'transponder', 'smoothed by a tracker'),
  spare(1),
] as const;

const military = compound('MES', 'Military extended squitter', [
  group('SUM', 'Mode 5 summary', [
    flag('M5', 'Mode 5 interrogation'),
    flag('ID', 'Authenticated ID reply'),
    flag('DA', 'Authenticated data reply'),
    flag('M1', 'Mode 1 code from Mode 5'),
    flag('M2', 'Mode 2 code from Mode 5'),
    flag('M3', 'Mode 3 code from Mode 5'),
    flag('MC', 'Flight level from Mode 5'),
    flag('PO', 'Position from Mode 5'),
  ]),
  group('PNO', 'Mode 5 PIN and origin', [
    spare(2),
    integer('PIN', 'PIN', 14),
    spare(5),
    integer('NO', 'National origin', 11),
  ]),
  group('EM1', 'Extended Mode 1 code', [...codeStatus, text('EM1', 'Code', 12, 'octal')]),
  group('XP', 'X pulses', [
    spare(2),
    flag('XP', 'In the Mode 5 PIN reply'),
    flag('X5', 'In the Mode 5 data reply'),
    flag('XC', 'In the Mode C reply'),
    flag('X3', 'In the Mode 3/A reply'),
    flag('X2', 'In the Mode 2 reply'),
    flag('X1', 'In the Mode 1 reply'),
  ]),
  group('FOM', 'Figure of merit', [spare(3), integer('FOM', 'Mode 5 position accuracy', 5)]),
  group('M2', 'Mode 2 code', [...codeStatus, text('MODE2', 'Code', 12, 'octal')]),
]);

export const ref14 = compound(
  'RE',
  'Reserved expansion field',
  [
    pressure,
    selectedHeading,
    group('NAV', 'Navigation mode', [...modes, spare(4)]),
    gpsAntenna,
    surfaceVector,
    extended('STA', 'Aircraft status', [[...receivers, spare(5)]]),
    trueHeading,
    military,
  ],
  false,
);

const status15 = extended('STA', 'Aircraft status', [
  [
    ...receivers,
    populated('RCE', 'Reduced capability equipment', code('VAL', 'Kind', 2, { 0: 'none', 1: 'TABS', 3: 'other' })),
    populated('RRL', 'Reply rate limiting', flag('VAL', 'Active')),
  ],
  [
    populated(
      'PS3',
      'Version 3 priority status',
      code('VAL', 'Emergency', 3, [
        'none',
        'general emergency',
        'unmanned aircraft lost its link',
        'minimum fuel',
        'radio failure',
        'unlawful interference',
        'distress, raised automatically',
        'distress, raised by hand',
      ]),
    ),
    populated('TPW', 'Transmit power', code('VAL', 'Power', 2, ['unknown or under 70 W', '70 W', '125 W', '200 W'])),
  ],
  [
    populated('TSI', 'Transponder in use', code('VAL', 'Side', 2, ['unknown', 'left or only', 'right', 'backup'])),
    populated('MUO', 'Crew', flag('VAL', 'Operation', 'manned', 'unmanned')),
    populated('RWC', 'Remain-well-clear alert', flag('VAL', 'Active')),
  ],
  [
    populated('DAA', 'Detect and avoid', code('VAL', 'Capability', 2, ['none', 'RWC, RA and OCM', 'RWC and OCM'])),
    populated('DF17CA', 'Transponder capability', integer('VAL', 'CA field', 3)),
  ],
  [
    populated(
      'SVH',
      'Advisory sense',
      code('VAL', 'Sense', 2, ['vertical', 'horizontal', 'blended', 'one or the other per intruder']),
    ),
    populated(
      'CATC',
      'Collision avoidance',
      code('VAL', 'Kind', 3, [
        'TCAS II or none',
        'active, not TCAS II',
        'active, not TCAS II, sends OCM',
        'active, junior status',
        'passive, receives TCAS resolutions',
        'passive, receives OCM only',
      ]),
    ),
  ],
  [populated('TAO', 'Transponder antenna offset', code('VAL', 'From the nose', 5, transponderOffsets)), spare(1)],
]);

export const ref15 = compound(
  'RE',
  'Reserved expansion field',
  [
    pressure,
    selectedHeading,
    group('NAV', 'Navigation mode', [
      ...modes,
      populated('MFM', 'MCP/FCU mode bits', flag('VAL', 'Set by the avionics')),
      spare(2),
    ]),
    gpsAntenna,
    surfaceVector,
    status15,
    trueHeading,
    military,
  ],
  false,
);
