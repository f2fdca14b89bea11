import { isNoNotice, type Problem } from '../codec/problems.js';
import type { ServiceLayout } from '../codec/services.js';
import type { Borrowed, DamageFinding, FindingSink, RecordFinding, Status } from '../records/findings.js';
import type { Flight } from './flight.js';
import type { TargetId } from './identity.js';
import type { Plausibility } from './position-judge.js';

/** What the model of the traffic makes of one record. It is filled anew for the next record; `copy` keeps it. */
export class Observation {
  /** Its values are sound. If not, nothing below is known of it, but for its marks, target and flight. */
  isTrusted = false;
  /** The same bytes came shortly before, as they do on a redundant LAN. */
  isCopy = false;
  marks = 0;
  /** Undefined if the record has no address. */
  target: TargetId | undefined = undefined;
  flight: Flight | undefined = undefined;
  /** The source has not had this target lately. */
  isNewTarget = false;
  /** Report time, running on across days; NaN if the record has none, or it is not believed. */
  time = Number.NaN;
  isTimeLeftOut = false;
  /** The source's silence that this record ends. */
  silence = 0;
  /** How far the source's clock has stepped back with this record, if that is more than reports come out of order. */
  stepBack = 0;
  /** When the position applies, on the same scale as `time`. */
  positionTime = Number.NaN;
  /** It has a position that is later than the target's last from this source, and is not stale. */
  isFresh = false;
  /** For a fresh position, the time since the last fresh one. */
  interval = Number.NaN;
  /** Undefined if there is no position. */
  position: Plausibility | undefined = undefined;
  /** Set if a later record may yet show the position to be wild. It says whether that doubt is over. */
  isSettled: (() => boolean) | undefined = undefined;
  /** The problems that show only beside other records. */
  problems: readonly Problem[] = NO_PROBLEMS;

  clear(): void {
    this.isTrusted = this.isCopy = this.isNewTarget = this.isTimeLeftOut = this.isFresh = false;
    this.marks = this.silence = this.stepBack = 0;
    this.time = this.positionTime = this.interval = Number.NaN;
    this.target = this.flight = this.position = this.isSettled = undefined;
    this.problems = NO_PROBLEMS;
  }

  addProblem(problem: Problem): void {
    this.problems = [...this.problems, problem];
  }

  /** A later record has shown that the position was wild. */
  addWildPosition(problem: Problem): void {
    if (this.position !== 'wild') this.addProblem(problem);
    this.position = 'wild';
  }

  copy(): Observation {
    return Object.assign(new Observation(), this);
  }
}

const NO_PROBLEMS: readonly Problem[] = [];

/** The status of a record with the rules across records, none of which gives an error. */
export function statusWith({ status }: RecordFinding, { problems }: Observation): Status {
  return status === 'ok' && problems.length > 0 && problems.some(isNoNotice) ? 'warning' : status;
}

/** Takes findings with what the model makes of them. Any FindingSink will do. */
export interface TrafficSink extends Omit<FindingSink, 'record' | 'service'> {
  record(record: Borrowed<RecordFinding>, observation: Borrowed<Observation>): void;
  /** `time` runs on across days, like that of an observation. It is NaN if it is not known. */
  service?(record: RecordFinding<ServiceLayout>, time: number): void;
  /** A later record has shown the position of an earlier one to be wild. `record` is a copy of the earlier. */
  lateProblem?(record: RecordFinding, problem: Problem, flight: Flight): void;
  /** A record of a source and a time that were asked for, but of another target. */
  passedOver?(record: Borrowed<RecordFinding>, observation: Borrowed<Observation>): void;
  /** Damage of a source and a time that were asked for, which a filter on targets has left out. */
  passedOverDamage?(damage: DamageFinding): void;
  /** A record of another source, time or place than were asked for. */
  outOfScope?(record: Borrowed<RecordFinding>, observation: Borrowed<Observation>): void;
  /** Every service record, whichever are to be printed, and whether its source, time and place were asked for. */
  anyService?(record: RecordFinding<ServiceLayout>, time: number, isInScope: boolean): void;
}
