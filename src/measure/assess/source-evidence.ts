import { either, has } from '../../base/numbers.js';
import { fieldReader } from '../../codec/field-reader.js';
import type { ServiceLayout } from '../../codec/services.js';
import type { RecordFinding } from '../../records/findings.js';
import { NOGO } from '../../records/marks.js';
import { stationReportOf } from '../../records/services.js';
import { captureDelayOf, latencyOf } from '../../records/time-of-day.js';
import type { TargetId } from '../../traffic/identity.js';
import type { Observation } from '../../traffic/observation.js';
import { Histogram } from '../histogram.js';
import { StationStatus } from '../station-status.js';
import type { Aircraft } from './aircraft.js';
import type { AssessmentOptions } from './assessment.js';
import { Faults } from './faults.js';
import { Gaps, type Sighting } from './gaps.js';
import { Life, type RecordingTime } from './life.js';
import { CHECKS, PROFILES } from './requirements.js';

const readPeriod = fieldReader({ seconds: 'I016' });

/** All that the checks of one source rest on. */
export class SourceEvidence {
  /** Of the time and the place that were asked for. */
  records = 0;
  statusReports = 0;
  /** It has a trusted record or a status report, so it is more than the garbled name of another. */
  isReal = false;
  readonly life: Life;
  readonly status = new StationStatus();
  readonly faults: Faults;
  readonly gaps: Gaps;
  readonly sightings = new Map<TargetId, Sighting>();
  readonly latency = new Histogram();
  /** The report that was sent latest after it was received. */
  slowest: { from: number; seconds: number; aircraft: Aircraft } | undefined;
  readonly captureDelay = new Histogram();
  /** The periods of target reports that it declares, in seconds. 0 is a data-driven service. */
  readonly reportPeriods = new Set<number>();
  private lastPeriod = Number.NaN;
  private readonly latencyLimit: number;

  constructor(
    readonly id: number,
    recording: RecordingTime,
    options: AssessmentOptions,
  ) {
    this.life = new Life(recording, options, options.isLive);
    this.faults = new Faults(options, this.life);
    this.gaps = new Gaps(PROFILES[options.profile], this.life);
    this.latencyLimit = options.require?.latency ?? CHECKS.latency.limit;
  }

  /** Takes any record, whenever it is from. */
  addLife(record: RecordFinding, { isTrusted, isCopy, time, marks }: Observation): void {
    this.isReal ||= isTrusted;
    this.life.add(time, true, record);
    const isNoGo = (marks & NOGO) !== 0;
    if (isNoGo !== this.faults.hasNoGoBit && isTrusted && !isCopy)
      this.faults.setNoGoBit(isNoGo, either(time, this.life.span.last));
  }

  /** Takes a trusted record that is no copy. */
  addTimes(record: RecordFinding, seen: Observation, sighting: Sighting | undefined): void {
    this.addReportPeriod(readPeriod(record).seconds);
    if (seen.isTimeLeftOut) return;
    this.captureDelay.add(captureDelayOf(record));
    const seconds = has(seen.positionTime) ? latencyOf(record) : Number.NaN;
    this.latency.add(seconds);
    if (!sighting || !(seconds > this.latencyLimit)) return;
    sighting.lateReports++;
    if (seconds > (this.slowest?.seconds ?? 0))
      this.slowest = { from: seen.time - seconds, seconds, aircraft: sighting.aircraft };
  }

  addService(service: RecordFinding<ServiceLayout>, time: number): void {
    this.status.add(service, time);
    this.life.add(time, false, service);
    if (service.status !== 'ok') return;
    this.isReal = true;
    this.addReportPeriod(stationReportOf(service).reportPeriod ?? Number.NaN);
    this.faults.setReported(this.status.faults, time);
  }

  private addReportPeriod(seconds: number): void {
    if (seconds !== this.lastPeriod && has(seconds)) this.reportPeriods.add(seconds);
    this.lastPeriod = seconds;
  }
}
