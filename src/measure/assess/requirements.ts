/** What the user asks of a station. */

export const ED_129C = 'EUROCAE ED-129C, as OpenATS COMPASS quotes it';

/** The update interval that each separation asks for, in seconds. */
export const PROFILES = { '5nm': 8, '3nm': 5 } as const;

export interface Requirements {
  profile: keyof typeof PROFILES;
  /** Sources that must be there. */
  expect?: readonly number[];
  /** Limits by the name of their check. */
  require?: Readonly<Partial<Record<string, number>>>;
}
