import { writeFileSync } from 'node:fs';
import { OutputError, reasonOf } from '../../capture/errors.js';
import { openForWriting } from '../../capture/io/files.js';
import { pcapHeader } from '../../capture/pcap-writer.js';
import { destinationOf } from '../destination.js';

/** Each packet goes to the file in one write, at once, so that the file is whole whenever we are killed. */
export class Recording {
  private readonly descriptor: number;

  constructor(private readonly path: string) {
    const destination = destinationOf(path, 'pcap');
    this.descriptor = destination.kind === 'descriptor' ? destination.descriptor : openForWriting(path);
    this.write(pcapHeader(false));
  }

  write(bytes: Uint8Array): void {
    try {
      writeFileSync(this.descriptor, bytes);
    } catch (error) {
      throw new OutputError(`cannot write ${this.path}: ${reasonOf(error)}`);
    }
  }
}
