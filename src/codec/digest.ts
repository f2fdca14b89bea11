/**
 * The fields that rules, filters and statistics look at, picked out while a record is read, so that they
 * need no `items` object. A field gives its value (text fields their raw bits), `@path` the index at which
 * an item starts. What the record does not have is NaN.
 */
import { Code } from './code.js';

const WATCHED = {
  address: 'I080',
  callsign: 'I170',
  squawk: 'I070.MODE3A',
  addressType: 'I040.ATP',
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
  at074: '@I074',
  at076: '@I076',
  at148: '@I148',
  at008: '@I008',
  at250: '@I250',
  atExpansion: '@RE',
  atSpecial: '@SP',
  version: 'I210.VN',
  versionUnsupported: 'I210.VNS',
  link: 'I210.LTT',
  nic: 'I090.NUCPNIC',
  nacp: 'I090.NACP',
  sil: 'I090.SIL',
  pic: 'I090.PIC',
  picSource: 'I090.SRC',
  positionAccuracy: 'I090.PA',
  validationPopulated: 'I090.VALSTATE.EP',
  validation: 'I090.VALSTATE.VAL',
  hasDistance: 'I090.VD',
  hasQuality: 'I090.VQ',
  distanceCoarse: 'I090.VALDISTP1',
  distanceFine: 'I090.VALDISTP2',
  qualityCoarse: 'I090.VALDISTQUALP1',
  qualityFine: 'I090.VALDISTQUALP2',
  intentChanged: 'I200.ICF',
  lnavOff: 'I200.LNAV',
  militaryEmergency: 'I200.ME',
  priority: 'I200.PS',
  surveillanceStatus: 'I200.SS',
  emergency0: 'I200',
  priority3Populated: 'RE.STA.PS3.EP',
  priority3: 'RE.STA.PS3.VAL',
  atModes: '@RE.NAV',
  modesPopulated: 'RE.NAV.MFM.EP',
  modesSet: 'RE.NAV.MFM.VAL',
  pinPulse: 'RE.MES.XP.XP',
  dataPulse: 'RE.MES.XP.X5',
  advisoryActive: 'I008.RA',
  advisoryType: 'I260.TYP',
  advisorySubtype: 'I260.STYP',
  lengthAndWidth: 'I271.LW',
} as const;

export type DigestKey = keyof typeof WATCHED;
export type Digest = Record<DigestKey, number>;

export const DIGEST_KEYS = Object.keys(WATCHED) as DigestKey[];
export const DIGEST_KEY_BY_PATH: ReadonlyMap<string, DigestKey> = new Map(
  DIGEST_KEYS.map((key) => [WATCHED[key], key]),
);

// An object built key by key would be a slow dictionary; a literal has a fixed shape.
export const createDigest = new Code()
  .line(`return { ${DIGEST_KEYS.map((key) => `${key}: NaN`).join(', ')} };`)
  .compile<() => Digest>('createDigest', '');

export function has(value: number): boolean {
  return !Number.isNaN(value);
}
