import { has } from '../base/numbers.js';
import { CATEGORY, type Layout, perLayout } from '../codec/editions.js';
import { columnReader, plainFieldAt } from '../codec/field-reader.js';
import type { Problem } from '../codec/problems.js';
import { BROKEN, OPAQUE } from '../codec/scan/flags.js';
import type { ServiceLayout } from '../codec/services.js';
import { pathsOf } from '../codec/structure.js';
import type { DamageFinding, RecordFinding } from '../records/findings.js';
import { damageLine, serviceLine } from '../records/line.js';
import { type Observation, statusWith, type TrafficSink } from '../traffic/observation.js';
import { KEYS, STATUS_KEYS } from './fields.js';
import { LateProblems } from './late-problems.js';
import { type FieldValue, type TypedField, TypedFields } from './typed-fields.js';

/** Finds which of some fields an input has. Only those that have not been seen yet are looked for. */
export class FieldSurvey implements TrafficSink {
  /** Complete if the survey was given the model of the traffic. */
  readonly lateProblems = new LateProblems();
  private readonly unseen: Map<string, TypedField>;
  private searchOf = this.createSearches();

  constructor(
    fields: readonly string[],
    private readonly categories: readonly number[],
  ) {
    const typed = new TypedFields();
    this.unseen = new Map(fields.map((field) => [field, typed.add(field)]));
  }

  has(field: string): boolean {
    return !this.unseen.has(field);
  }

  record(record: RecordFinding, seen: Observation): void {
    if (!this.categories.includes(CATEGORY)) return;
    if (statusWith(record, seen) !== record.status) this.noteWarning();
    if (record.flags & (BROKEN | OPAQUE) || this.searchOf(record.layout)(record))
      this.note(({ ofRecord }) => ofRecord(record));
  }

  lateProblem(record: RecordFinding, problem: Problem): void {
    this.lateProblems.note(record, problem);
    if (this.categories.includes(CATEGORY)) this.noteWarning();
  }

  damage(damage: DamageFinding): void {
    const line = damageLine(damage);
    this.note(({ ofLine }) => ofLine(line));
  }

  service(service: RecordFinding<ServiceLayout>): void {
    const line = serviceLine(service);
    if (this.categories.includes(line.category)) this.note(({ ofLine }) => ofLine(line));
  }

  private noteWarning(): void {
    this.note(({ name }) => STATUS_KEYS.includes(name) || undefined);
  }

  private note(read: (field: TypedField) => FieldValue): void {
    const { size } = this.unseen;
    for (const [name, field] of this.unseen) if (read(field) !== undefined) this.unseen.delete(name);
    if (this.unseen.size < size) this.searchOf = this.createSearches();
  }

  /** For each layout, a quick test of whether a record has a field that has not been seen. */
  private createSearches(): (layout: Layout) => (record: RecordFinding) => boolean {
    return perLayout((layout) => {
      const names = [...this.unseen.keys()].filter((name) => KEYS.includes(name) || pathsOf(layout).has(name));
      const plain = names.filter((name) => plainFieldAt(layout, name));
      const readPlain = columnReader(plain);
      const typed = new TypedFields();
      const others = names.filter((name) => !plain.includes(name)).map((name) => typed.add(name));
      return (record) => {
        const values = readPlain(record);
        for (let index = 0; index < plain.length; index++) if (has(values[index])) return true;
        return others.some(({ ofRecord }) => ofRecord(record) !== undefined);
      };
    });
  }
}
