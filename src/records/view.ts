/** The everyday view of a record, which means the same in every edition. */
import { fieldReader } from '../codec/field-reader.js';
import { either, has } from '../codec/numbers.js';
import type { Scanned } from '../codec/scan/places.js';

const readFields = fieldReader({
  address: 'I080',
  callsign: 'I170',
  squawk: 'I070.MODE3A',
  onGround: 'I040.GBS',
  lat130: 'I130.LAT',
  lon130: 'I130.LON',
  lat131: 'I131.LAT',
  lon131: 'I131.LON',
  flightLevel: 'I145',
  groundSpeed: 'I160.GS',
  track: 'I160.TA',
  surfaceSpeed: 'RE.SGV.GSS',
  surfaceTrack: 'RE.SGV.HGT',
  surfaceTrackValid: 'RE.SGV.HTS',
  time030: 'I030',
  time071: 'I071',
  time072: 'I072',
  time073: 'I073',
  time075: 'I075',
  time077: 'I077',
});

const ALL_SPACES = 0x820820820820;

/** Address, callsign and squawk are raw bits. What the record does not have is NaN. */
export class View {
  constructor(private readonly fields: ReturnType<typeof readFields>) {}

  get address(): number {
    return this.fields.address;
  }

  get callsign(): number {
    const { callsign } = this.fields;
    return callsign > 0 && callsign !== ALL_SPACES ? callsign : Number.NaN;
  }

  get squawk(): number {
    return this.fields.squawk;
  }

  get positionTime(): number {
    const { fields } = this;
    return either(fields.time071, either(fields.time073, fields.time030));
  }

  get sentTime(): number {
    return this.fields.time077;
  }

  /** When the station received the position. */
  get receivedTime(): number {
    return this.fields.time073;
  }

  get timeOfDay(): number {
    const { fields, positionTime } = this;
    return has(positionTime) ? positionTime : either(fields.time072, either(fields.time075, fields.time077));
  }

  /** The item that `timeOfDay` comes from. */
  get timeItem(): string {
    return `I${(['071', '073', '030', '072', '075'] as const).find((item) => has(this.fields[`time${item}`])) ?? '077'}`;
  }

  get lat(): number {
    return either(this.fields.lat131, this.fields.lat130);
  }

  get lon(): number {
    return either(this.fields.lon131, this.fields.lon130);
  }

  get positionItem(): string {
    return has(this.fields.lat131) ? 'I131' : 'I130';
  }

  /** Whether there is a position that lies on the globe. */
  get hasPosition(): boolean {
    return Math.abs(this.lat) <= 90 && Math.abs(this.lon) <= 180;
  }

  get flightLevel(): number {
    return this.fields.flightLevel;
  }

  get groundSpeedKt(): number {
    return hundredths(this.isOnSurface ? this.fields.surfaceSpeed : this.fields.groundSpeed * 3600);
  }

  get trackDeg(): number {
    const { track, surfaceTrack, surfaceTrackValid } = this.fields;
    if (!this.isOnSurface) return hundredths(track);
    return surfaceTrackValid === 1 ? hundredths(surfaceTrack) : Number.NaN;
  }

  private get isOnSurface(): boolean {
    const { surfaceSpeed, onGround, groundSpeed } = this.fields;
    return has(surfaceSpeed) && (onGround === 1 || !has(groundSpeed));
  }
}

let viewed: Scanned | undefined;
let view: View | undefined;

/** There is one view, which shows the record that was last asked for. So copy what is to be kept. */
export function viewOf(record: Scanned): View {
  if (record === viewed && view) return view;
  viewed = record;
  const fields = readFields(record);
  view ??= new View(fields);
  return view;
}

function hundredths(value: number): number {
  return Math.round(value * 100) / 100;
}
