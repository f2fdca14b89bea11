/** What the quality and size codes stand for. Several depend on the MOPS version in I021/210. */
import type { Meaning } from '../definitions/nodes.js';

function bounds(label: string, limits: readonly string[]): (raw: number) => string {
  return (raw) => (raw === 0 ? 'unknown' : raw <= limits.length ? `${label} ${limits[raw - 1]}` : 'not defined');
}

const nic = bounds('NIC: within', [
  '20 NM',
  '8 NM',
  '4 NM',
  '2 NM',
  '1 NM',
  '0.6 NM',
  '0.2 NM',
  '0.1 NM',
  '75 m',
  '25 m',
  '7.5 m',
]);

export const nucp = bounds('NUCp: within', [
  '20 NM',
  '10 NM',
  '2 NM',
  '1 NM',
  '0.5 NM',
  '0.2 NM',
  '0.1 NM',
  '25 m',
  '7.5 m',
]);
export const nacp = bounds('error <', [
  '10 NM',
  '4 NM',
  '2 NM',
  '1 NM',
  '0.5 NM',
  '0.3 NM',
  '0.1 NM',
  '0.05 NM',
  '30 m',
  '10 m',
  '3 m',
]);
export const velocityAccuracy = bounds('error <', ['10 m/s', '3 m/s', '1 m/s', '0.3 m/s']);
export const failureProbability = bounds('probability ≤', ['1e-3', '1e-5', '1e-7']);

export const altitudeAccuracy: Meaning = (raw, mopsVersion) =>
  bounds('error ≤', mopsVersion >= 3 ? ['150 m', '45 m', '10 m'] : ['150 m', '45 m'])(raw);

export const positionIntegrity: Meaning = (raw, mopsVersion) => {
  if (raw === 0) return 'unknown';
  if (Number.isNaN(mopsVersion)) return `${nucp(raw)} (version 0); ${nic(raw)} (later)`;
  return mopsVersion === 0 ? nucp(raw) : nic(raw);
};

export const containmentRadii = [
  'no integrity, or radius > 20 NM',
  ...['20', '10', '8', '4', '2', '1', '0.6', '0.5', '0.3', '0.2', '0.1', '0.04', '0.013', '0.004'].map(
    (miles) => `containment radius < ${miles} NM`,
  ),
];

const WIDTHS = [11.5, 23, 28.5, 34, 33, 38, 39.5, 45, 45, 52, 59.5, 67, 72.5, 80, 80, 90];

export const lengthAndWidth: Meaning = (raw, mopsVersion) => {
  const size = `length < ${15 + 10 * (raw >> 1)} m, width < ${WIDTHS[raw]} m`;
  if (raw === 0 && Number.isNaN(mopsVersion)) return `${size} (version 1); unknown (later)`;
  if (raw === 0 && mopsVersion >= 2) return 'unknown';
  if (raw >= 14 && mopsVersion >= 3) return `length > 75 m, width ${raw === 14 ? '<' : '>'} 80 m`;
  return size;
};

/** Bit 8 is the side, bits 7 and 6 the distance across, bits 5 to 1 the distance from the nose. */
export const antennaOffset: Meaning = (raw) => {
  const along = raw & 0x1f;
  const across = raw >> 5 === 0 ? 'across unknown' : `${2 * ((raw >> 5) & 3)} m ${raw & 0x80 ? 'right' : 'left'}`;
  if (along < 2) return `${across}, ${along === 0 ? 'along unknown' : 'offset applied by the sensor'}`;
  return `${across}, ${2 * (along - 1)} m behind the nose`;
};

export const transponderOffsets = [
  'no data',
  'up to 1 m',
  '1 to 2 m',
  ...Array.from({ length: 28 }, (_, step) => `${2 + 2 * step} to ${4 + 2 * step} m`),
  'over 58 m',
];
