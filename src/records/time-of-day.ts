import { either, has } from '../base/numbers.js';
import type { Origin } from '../capture/payload.js';
import { SECONDS_PER_DAY } from '../codec/definitions/common.js';
import type { RecordFinding } from './findings.js';
import { viewOf } from './view.js';

/** The seconds from one time of day to another, the short way round midnight. */
export function secondsBetween(from: number, to: number): number {
  const difference = to - from;
  if (Math.abs(difference) < SECONDS_PER_DAY / 2) return difference;
  return difference - SECONDS_PER_DAY * Math.round(difference / SECONDS_PER_DAY);
}

export function captureTimeOfDay({ seconds, nanoseconds }: Pick<Origin, 'seconds' | 'nanoseconds'>): number {
  return seconds - SECONDS_PER_DAY * Math.floor(seconds / SECONDS_PER_DAY) + nanoseconds / 1e9;
}

/** The time of day of a report: when it was sent, else its own, else when it was recorded or captured. */
export function reportTime(record: RecordFinding): number {
  const view = viewOf(record);
  const sent = either(view.sentTime, view.timeOfDay);
  return has(sent) ? sent : arrivalTimeOfDay(record.block.origin);
}

/** When a recorder took the bytes, or else when they were captured. NaN if the input has neither time. */
export function arrivalTimeOfDay(origin: Origin): number {
  return either(origin.recordedTimeOfDay, captureTimeOfDay(origin));
}

/** How long the station held a position between receiving it and sending the report. */
export function latencyOf(record: RecordFinding): number {
  const { receivedTime, sentTime } = viewOf(record);
  return secondsBetween(receivedTime, sentTime);
}

/** How long after its own time a report was recorded or captured. */
export function captureDelayOf(record: RecordFinding, arrival = arrivalTimeOfDay(record.block.origin)): number {
  const { sentTime, timeOfDay } = viewOf(record);
  return secondsBetween(either(sentTime, timeOfDay), arrival);
}
