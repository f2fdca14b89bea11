import { endOf, type Incident, MAX_INCIDENTS } from '../incident.js';

/** Gives the incident that stands in the list. Once the list is full, that is the last, which is stretched. */
export function addIncident(incidents: Incident[], incident: Incident): Incident {
  if (incidents.length < MAX_INCIDENTS) incidents.push(incident);
  const last = incidents[incidents.length - 1];
  last.seconds = Math.max(last.seconds, endOf(incident) - last.from);
  return last;
}
