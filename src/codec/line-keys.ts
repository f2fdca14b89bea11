/** The keys of a JSON line, in their order. */

export const PLACE_KEYS = [
  'file',
  'line',
  'packet',
  'block',
  'offset',
  'time',
  'src',
  'dst',
  'recordedTimeOfDay',
] as const;
export const VIEW_KEYS = [
  'address',
  'callsign',
  'squawk',
  'timeOfDay',
  'lat',
  'lon',
  'flightLevel',
  'groundSpeedKt',
  'trackDeg',
] as const;
export const LINE_KEYS = [
  'type',
  'status',
  'category',
  'edition',
  ...PLACE_KEYS,
  ...VIEW_KEYS,
  'items',
  'length',
  'hex',
  'problems',
  'context',
] as const;
