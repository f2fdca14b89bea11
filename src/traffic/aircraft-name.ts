import { has } from '../base/numbers.js';
import { callsignText } from '../codec/values.js';
import type { Flight } from './flight.js';
import { type Identity, identityOf, type TargetId } from './identity.js';

export interface NamedAircraft extends Identity {
  callsign?: string;
}

export function namedAircraft({
  id,
  flight,
}: {
  id: TargetId;
  flight: Pick<Flight, 'callsign'> | undefined;
}): NamedAircraft {
  return { ...identityOf(id), callsign: flight && has(flight.callsign) ? callsignText(flight.callsign) : undefined };
}

export function aircraftName({ address, callsign }: NamedAircraft): string {
  return callsign ? `${address} ${callsign}` : address;
}
