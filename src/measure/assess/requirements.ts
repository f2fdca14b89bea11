/** The checks of `assess`, their limits, and where those come from. */

const ED_129C = 'EUROCAE ED-129C, as OpenATS COMPASS quotes it';
const OURS = "asterix021's own";

export const CHECKS = {
  present: { unit: 'count', bound: 'least', limit: 1, origin: OURS },
  malformed: { unit: 'count', bound: 'most', limit: 0, origin: OURS },
  outage: { unit: 'seconds', bound: 'most', limit: 10, origin: OURS },
  'station-status': { unit: 'seconds', bound: 'most', limit: 0, origin: OURS },
  'update-probability': { unit: 'share', bound: 'least', limit: 0.97, origin: ED_129C },
  'long-gaps': { unit: 'share', bound: 'most', limit: 0.005, origin: ED_129C },
  latency: { unit: 'seconds', bound: 'most', limit: 0.6, origin: ED_129C },
  clock: { unit: 'seconds', bound: 'within', limit: 2, origin: OURS },
} as const;

export type CheckName = keyof typeof CHECKS;

/** The update interval that each separation asks for, in seconds. */
export const PROFILES = { '5nm': 8, '3nm': 5 } as const;

export interface Requirements {
  profile: keyof typeof PROFILES;
  /** Sources that must be there. */
  expect?: readonly number[];
  require?: Readonly<Partial<Record<CheckName, number>>>;
}
