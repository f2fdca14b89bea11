/** The encoding rules of editions 2.x that one record can show. They run on the digest, for both paths. */

import { type Digest, has } from '../codec/digest.js';
import type { Layout } from '../codec/editions.js';
import type { ProblemCode } from '../codec/problems.js';

/** `path` names the field; `message` says what was found and what was expected. */
export type Report = (code: ProblemCode, path: string, message: string) => void;

const NIC_BY_PIC = [0, 1, 1, 2, 3, 4, 5, 6, 6, 6, 7, 8, 9, 10, 11];
const PS_BY_PS3 = [0, 1, 4, 3, 4, 5, 1, 1];
const EXTENDED_SQUITTER = 2;
const [ADVISORY_TYPE, ADVISORY_SUBTYPE, ADVISORY_REGISTER] = [28, 2, 0x61];

export function checkRules(layout: Layout, digest: Digest, bytes: Uint8Array, report: Report): void {
  if (layout.family === 0) return;
  times(digest, report);
  versions(layout, digest, report);
  if (has(digest.hasDistance)) validation(digest, report);
  if (digest.modesPopulated === 1 && digest.modesSet === 0) unsetModes(digest, bytes, report);
  if (digest.version >= 3 || digest.priority3Populated === 1) priority(layout, digest, report);
  advisories(digest, bytes, report);
  if (has(digest.at008) && bytes[digest.at008 | 0] === 0) {
    report('empty-status', 'I008', 'I021/008 has no bit set; expected it to be left out');
  }
  if (digest.pinPulse === 1 && digest.dataPulse === 0) {
    report('x-pulse-conflict', 'RE.MES.XP.X5', 'I021/RE MES.XP has XP 1 and X5 0; expected X5 1');
  }
}

function times(digest: Digest, report: Report): void {
  if (!has(digest.time071) && !has(digest.time073) && (has(digest.lat130) || has(digest.lat131))) {
    const item = has(digest.lat130) ? '130' : '131';
    report('position-without-time', `I${item}`, `I021/${item} has no time; expected I021/071 or I021/073`);
  }
  if (has(digest.groundSpeed) && !has(digest.time072) && !has(digest.time075)) {
    report('velocity-without-time', 'I160', 'I021/160 has no time; expected I021/072 or I021/075');
  }
  if (has(digest.at074) && !has(digest.time073)) {
    report('precise-time-alone', 'I074', 'I021/074 gives only a fraction of a second; expected I021/073 with it');
  }
  if (has(digest.at076) && !has(digest.time075)) {
    report('precise-time-alone', 'I076', 'I021/076 gives only a fraction of a second; expected I021/075 with it');
  }
}

function versions({ edition }: Layout, digest: Digest, report: Report): void {
  const { version, pic, nic } = digest;
  if (version > 2 && digest.versionUnsupported === 0 && (version > 3 || edition < '2.5')) {
    report(
      'reserved-code',
      'I210.VN',
      `I021/210 VN is ${version}, which edition ${edition} does not define; expected VNS 1 with it`,
    );
  }
  if (version >= 2 && has(digest.at148)) {
    report(
      'version-conflict',
      'I148',
      `I021/148 is sent for MOPS version ${version}; expected I021/146 from version 2 on`,
    );
  }
  if (version >= 3 && digest.intentChanged === 1) {
    report(
      'version-conflict',
      'I200.ICF',
      `I021/200 ICF is 1 for MOPS version ${version}; expected 0 from version 3 on`,
    );
  }
  if (version < 3 && digest.picSource === 1) {
    report(
      'version-conflict',
      'I090.SRC',
      `I021/090 SRC is 1 for MOPS version ${version}; expected 0 before version 3`,
    );
  }
  if (version >= 2 && pic < NIC_BY_PIC.length && nic !== NIC_BY_PIC[pic | 0]) {
    report(
      'integrity-conflict',
      'I090.NUCPNIC',
      `I021/090 has NIC ${nic} with PIC ${pic}; expected NIC ${NIC_BY_PIC[pic]}`,
    );
  }
}

function validation(digest: Digest, report: Report): void {
  const notPerformed = digest.validationPopulated === 1 && digest.validation === 0;
  const measures = [
    ['VD', digest.hasDistance, 'VALDIST', digest.distanceCoarse, digest.distanceFine],
    ['VQ', digest.hasQuality, 'VALDISTQUAL', digest.qualityCoarse, digest.qualityFine],
  ] as const;
  for (const [flag, isGiven, name, coarse, fine] of measures) {
    const conflict = (field: string, finding: string): void =>
      report('validation-conflict', `I090.${field}`, `I021/090 ${flag} is ${isGiven}, but ${finding}`);
    if (isGiven && notPerformed) conflict(flag, 'validation was not performed; expected 0');
    else if (isGiven && !has(coarse)) conflict(flag, `${name}P1 is not sent; expected the distance, or 0`);
    else if (!isGiven && coarse > 0) conflict(`${name}P1`, `${name}P1 is ${coarse} m; expected 0`);
    else if (!isGiven && fine > 0) conflict(`${name}P2`, `${name}P2 is ${fine} m; expected 0`);
  }
}

function unsetModes(digest: Digest, bytes: Uint8Array, report: Report): void {
  if (digest.lnavOff === 0) {
    report('mode-bits-conflict', 'I200.LNAV', 'I021/200 LNAV is 0 (engaged), but RE NAV.MFM is 0; expected LNAV 1');
  }
  if (bytes[digest.atModes] & 0xf0) {
    report(
      'mode-bits-conflict',
      'RE.NAV',
      'I021/RE NAV has a mode on, but MFM is 0; expected AP, VN, AH and AM to be 0',
    );
  }
}

function priority({ edition, ref }: Layout, digest: Digest, report: Report): void {
  const { version, priority: ps, priority3: ps3 } = digest;
  if (digest.priority3Populated !== 1) {
    if (ps > 0 && edition >= '2.6' && ref === '1.5') {
      report(
        'priority-conflict',
        'I200.PS',
        `I021/200 PS is ${ps} for MOPS version ${version}; expected RE STA.PS3 with it`,
      );
    }
  } else if (version < 3) {
    report(
      'version-conflict',
      'RE.STA.PS3',
      `I021/RE STA.PS3 is sent for MOPS version ${version}; expected it for version 3 only`,
    );
  } else if ((has(ps) ? ps : 0) !== PS_BY_PS3[ps3]) {
    const found = has(ps) ? `PS is ${ps}` : 'is missing';
    report('priority-conflict', 'I200.PS', `I021/200 ${found} with PS3 ${ps3}; expected PS ${PS_BY_PS3[ps3]}`);
  }
}

function advisories(digest: Digest, bytes: Uint8Array, report: Report): void {
  const { advisoryType: type, advisorySubtype: subtype } = digest;
  if (has(type)) {
    if (
      digest.version >= 2 &&
      digest.link === EXTENDED_SQUITTER &&
      (type !== ADVISORY_TYPE || subtype !== ADVISORY_SUBTYPE)
    ) {
      report('advisory-type', 'I260.TYP', `I021/260 has type ${type}, subtype ${subtype}; expected 28 and 2`);
    }
  } else if (digest.advisoryActive === 1) {
    report('advisory-missing', 'I008.RA', 'I021/008 RA says that an advisory is active; expected I021/260');
  } else if (has(digest.at250) && carriesAdvisory(bytes, digest.at250)) {
    report(
      'advisory-missing',
      'I250',
      'I021/250 carries an advisory broadcast (type 28, subtype 2); expected it in I021/260',
    );
  }
}

function carriesAdvisory(bytes: Uint8Array, at: number): boolean {
  for (let entry = at + 1; entry < at + 1 + 8 * bytes[at]; entry += 8) {
    if (bytes[entry] === ((ADVISORY_TYPE << 3) | ADVISORY_SUBTYPE) && bytes[entry + 7] === ADVISORY_REGISTER)
      return true;
  }
  return false;
}
