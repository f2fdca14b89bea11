import { POINT_SIZE, pointsIn, type Segment, type Tracks } from './tracks.js';

/** About a metre, in degrees. */
const FINEST_TOLERANCE = 1e-5;
const COARSEST_TOLERANCE = 1;
/** Working on stretches of this many points keeps the worst case linear. */
const STRETCH = 128;

/** Drops the points that change a track's shape or level least (Douglas and Peucker), until few enough are left. */
export class Thinner {
  private tolerance = FINEST_TOLERANCE;

  thin(tracks: Tracks, budget: number): void {
    for (
      ;
      tracks.points > budget && this.tolerance < COARSEST_TOLERANCE;
      this.tolerance *= tracks.points > budget ? 4 : 1
    ) {
      tracks.points = 0;
      for (const track of tracks.all.values()) {
        track.segments = track.segments.map((segment) => simplify(segment, this.tolerance));
        tracks.points += pointsIn(track.segments);
      }
    }
    // Only the ends of segments are left, and still too many: every other segment goes.
    let parity = 0;
    while (tracks.points > budget) {
      tracks.points = 0;
      for (const track of tracks.all.values()) {
        track.segments = track.segments.filter(() => parity++ % 2 === 1);
        track.isOpen = false;
        tracks.points += pointsIn(track.segments);
      }
    }
  }
}

function simplify(segment: Segment, tolerance: number): Segment {
  const levelTolerance = 5 + tolerance * 1000;
  const kept = segment.slice(0, POINT_SIZE);
  const keepBetween = (from: number, to: number): void => {
    let [worst, worstError] = [0, 1];
    for (let point = from + POINT_SIZE; point < to; point += POINT_SIZE) {
      const share = (point - from) / (to - from);
      const levelError = Math.abs(
        segment[from + 2] + share * (segment[to + 2] - segment[from + 2]) - segment[point + 2],
      );
      const error = Math.max(distanceToLine(segment, point, from, to) / tolerance, levelError / levelTolerance || 0);
      if (error > worstError) [worst, worstError] = [point, error];
    }
    if (worst === 0) kept.push(segment[to], segment[to + 1], segment[to + 2]);
    else {
      keepBetween(from, worst);
      keepBetween(worst, to);
    }
  };
  const last = segment.length - POINT_SIZE;
  for (let from = 0; from < last; from += STRETCH * POINT_SIZE)
    keepBetween(from, Math.min(last, from + STRETCH * POINT_SIZE));
  return kept;
}

function distanceToLine(segment: Segment, point: number, from: number, to: number): number {
  const x = segment[point] - segment[from];
  const y = segment[point + 1] - segment[from + 1];
  const dx = segment[to] - segment[from];
  const dy = segment[to + 1] - segment[from + 1];
  const along = Math.max(0, Math.min(1, (x * dx + y * dy) / (dx * dx + dy * dy) || 0));
  return Math.sqrt((x - along * dx) ** 2 + (y - along * dy) ** 2);
}
