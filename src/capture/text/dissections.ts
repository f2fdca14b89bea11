/** tshark and Wireshark print more than a packet's bytes: a tree of its fields, and reassembled data once again. */

const FRAME_HEADING = /^Frame \d+: (Packet, )?\d+ bytes on wire/;
const DATA_FIELD = /^(?:Data|(?:UDP|TCP) payload)(?: \[.*\])?: ([0-9a-f:]{26,})$/i;
const REASSEMBLED = /^(?:\/\* )?Reassembled [\w ]+ \(\d+ bytes\)/;

export class Dissections {
  private isInTree = false;
  private hasFrameBytes = false;
  private data: string | undefined;
  private copy: 'announced' | 'begun' | undefined;

  /** `onData` gets the payload that a tree names, if no dump of its frame follows. */
  constructor(private readonly onData: (hex: string) => void) {}

  /** Whether a line that is not part of a dump belongs to a tree. */
  isTreeLine(line: string): boolean {
    if (FRAME_HEADING.test(line)) {
      this.endFrame();
      this.isInTree = true;
    } else if (/^[0-9a-f ]{26,}$/i.test(line)) this.endFrame();
    // Without the fragments' own dumps, the reassembled one is all that there is.
    if (REASSEMBLED.test(line)) this.copy = this.hasFrameBytes ? 'announced' : undefined;
    if (this.isInTree) this.data ??= DATA_FIELD.exec(line)?.[1];
    return this.isInTree;
  }

  /** Takes note of a line of bytes, and says whether it is part of a second, reassembled dump. */
  isCopy(startsDump: boolean): boolean {
    this.hasFrameBytes = true;
    if (this.copy === 'announced') this.copy = 'begun';
    else if (startsDump) this.copy = undefined;
    return this.copy !== undefined;
  }

  endFrame(): void {
    if (this.isInTree && this.data && !this.hasFrameBytes) this.onData(this.data);
    this.isInTree = this.hasFrameBytes = false;
    this.data = this.copy = undefined;
  }
}
