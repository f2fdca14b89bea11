/** JSON lines at full speed: findings go into batches, which this thread or a worker renders, in order. */

import type { Worker } from 'node:worker_threads';
import type { RefEdition } from '../../codec/editions.js';
import type { ServiceLayout } from '../../codec/services.js';
import type { DamageFinding, FindingSink, RecordFinding } from '../../records/findings.js';
import { damageLine, type Line, recordLine, type ServiceLine, serviceLine } from '../../records/line.js';
import { Batch, MAX_TEXT_BYTES } from '../../render/json/batch.js';
import { BatchWriter } from '../../render/json/batch-writer.js';
import { toJson } from '../../render/text.js';
import type { SinkConsumer } from '../consumer.js';
import type { Output } from '../output.js';

/** Only a large input that comes fast fills this many batches. Workers would not repay a shorter run. */
const FULL_BATCHES_BEFORE_WORKERS = 64;
const BATCHES_PER_WORKER = 3;
/** Shorter text is copied out of its batch, so that a slow reader does not tie up many nearly empty ones. */
const COPIED_BYTES = 256 * 1024;

export interface WorkOrder {
  id: number;
  memory: SharedArrayBuffer;
  count: number;
}

interface Job {
  batch: Batch | undefined;
  /** Undefined while a worker has the batch. */
  text: Uint8Array | undefined;
}

interface Helper {
  worker: Worker;
  jobs: Job[];
}

export class JsonLines implements FindingSink, SinkConsumer {
  readonly takes = 'findings';
  readonly sink = this;
  private readonly writer: BatchWriter;
  private readonly batches: Batch[] = [];
  private readonly free: Batch[] = [];
  private batch = this.takeBatch();
  private readonly queue: Job[] = [];
  private readonly helpers: Helper[] = [];
  private fullBatches = 0;
  private wake: () => void = () => {};

  constructor(
    readonly output: Output,
    private readonly ref: RefEdition,
    private readonly workersWanted: number,
  ) {
    this.writer = new BatchWriter(ref);
  }

  record(record: RecordFinding): void {
    if (!this.batch.addRecord(record)) this.addLine(recordLine(record));
    this.submitIfFull();
  }

  damage(damage: DamageFinding): void {
    this.addLine(damageLine(damage));
    this.submitIfFull();
  }

  service(service: RecordFinding<ServiceLayout>): void {
    this.addLine(serviceLine(service));
    this.submitIfFull();
  }

  flush(): void {
    const { batch } = this;
    if (batch.count === 0) return;
    const job: Job = { batch, text: undefined };
    this.queue.push(job);
    const [idlest] = this.helpers.toSorted((a, b) => a.jobs.length - b.jobs.length);
    if (idlest && idlest.jobs.length < BATCHES_PER_WORKER) {
      idlest.jobs.push(job);
      idlest.worker.postMessage({
        id: this.batches.indexOf(batch),
        memory: batch.memory,
        count: batch.count,
      } satisfies WorkOrder);
    } else this.complete(job);
    this.batch = this.takeBatch();
  }

  /** Waits until no more than `jobs` batches are unwritten. */
  async catchUp(jobs = 2 * BATCHES_PER_WORKER * this.helpers.length): Promise<void> {
    while (this.queue.length > jobs) {
      await new Promise<void>((resolve) => {
        this.wake = resolve;
      });
    }
  }

  end(): Promise<void> {
    return this.catchUp(0);
  }

  private addLine(line: Line | ServiceLine): void {
    const text = `${toJson(line)}\n`;
    if (3 * text.length <= MAX_TEXT_BYTES) this.batch.addText(text);
    else {
      this.flush();
      this.queue.push({ batch: undefined, text: Buffer.from(text) });
      this.writeFinished();
    }
  }

  private submitIfFull(): void {
    if (!this.batch.isFull) return;
    this.flush();
    if (++this.fullBatches === FULL_BATCHES_BEFORE_WORKERS) this.startWorkers().catch(() => {});
  }

  /** If a worker cannot be had, or fails, this thread does the work. */
  private async startWorkers(): Promise<void> {
    const { startWorker } = await import('./start-worker.js');
    for (let wanted = this.workersWanted; wanted > 0; wanted--) {
      const worker = startWorker('json-worker', this.ref);
      const helper: Helper = { worker, jobs: [] };
      worker.on('message', (length: number | 'ready') => {
        if (length === 'ready') this.helpers.push(helper);
        else this.complete(helper.jobs.shift() as Job, length);
      });
      worker.on('error', () => {
        if (this.helpers.includes(helper)) this.helpers.splice(this.helpers.indexOf(helper), 1);
        for (const job of helper.jobs.splice(0)) this.complete(job);
      });
    }
  }

  /** Without `length`, the batch is rendered here. */
  private complete(job: Job, length?: number): void {
    const batch = job.batch as Batch;
    job.text = batch.output.subarray(0, length ?? this.writer.write(batch, batch.count));
    if (job.text.length < COPIED_BYTES) {
      job.text = job.text.slice();
      job.batch = undefined;
      this.free.push(batch);
    }
    this.writeFinished();
  }

  private writeFinished(): void {
    while (this.queue[0]?.text) {
      const [{ batch, text }] = this.queue.splice(0, 1);
      this.output.writeBytes(text as Uint8Array, batch && (() => this.free.push(batch)));
    }
    this.wake();
  }

  private takeBatch(): Batch {
    const batch = this.free.pop() ?? this.batches[this.batches.push(new Batch()) - 1];
    batch.clear();
    return batch;
  }
}
