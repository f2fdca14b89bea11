import { detection } from '../checks/detection.js';
import type { RatedSource } from '../rating.js';
import { hasVolume } from './volume.js';

/** Why a service volume or a reference that the user gave shows nothing of any source. Undefined if each shows something. */
export function lacksEvidence(rated: readonly RatedSource[]): string | undefined {
  if (rated.length === 0) return undefined;
  const { options } = rated[0].evidence;
  const detections = rated.flatMap(({ ratings }) => ratings.filter(({ check }) => check === detection));
  const hasDetection = detections.some(({ json }) => json.value !== undefined);
  if (hasVolume(options) && !hasDetection && rated.every(({ evidence }) => evidence.gaps.seconds === 0))
    return 'no airborne aircraft was tracked in the service volume';
  return options.referenceFeed && !hasDetection ? detections[0].json.reason : undefined;
}
