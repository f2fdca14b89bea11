import { Statistics } from '../../measure/statistics.js';
import { Timeline } from '../../measure/timeline.js';
import type { RecordFinding } from '../../records/findings.js';
import { Thinner } from '../../traffic/thinning.js';
import { POINT_SIZE, Tracks } from '../../traffic/tracks.js';
import { targetCells } from '../stats/facts.js';
import type { TargetJson } from '../stats/json.js';
import { NO_LEVEL, type PageData, pack, type TargetRow, TRACK_UNITS_PER_DEGREE } from './page-data.js';

/** These keep a page under 10 MB, whatever the input. */
const PAGE_POINTS = 150_000;
const PAGE_TARGETS = 10_000;

/** Statistics, with the tracks and the timeline that the page shows as well. */
export class ReportCollector extends Statistics {
  private readonly tracks = new Tracks();
  private readonly thinner = new Thinner();

  constructor(private readonly counts = new Timeline()) {
    super(counts);
  }

  override record(record: RecordFinding): void {
    super.record(record);
    this.tracks.add(record);
    if (this.tracks.points > 8 * PAGE_POINTS) this.thinner.thin(this.tracks, 4 * PAGE_POINTS);
  }

  pageData(targets: readonly TargetJson[]): Omit<PageData, 'land'> {
    const shown = targets.toSorted((a, b) => b.reports - a.reports).slice(0, PAGE_TARGETS);
    const addresses = new Set(shown.map(({ address }) => Number.parseInt(address, 16)));
    for (const address of this.tracks.byAddress.keys())
      if (!addresses.has(address)) this.tracks.byAddress.delete(address);
    const bounds = this.bounds();
    this.thinner.thin(this.tracks, PAGE_POINTS);
    const rows = this.counts.rows();
    return {
      bounds,
      targets: shown.map((target) => this.targetRow(target)),
      timeline: {
        binSeconds: this.counts.binSeconds,
        time: rows.map(([time]) => time),
        records: rows.map(([, counts]) => counts.records),
        errors: rows.map(([, counts]) => counts.error),
        warnings: rows.map(([, counts]) => counts.warning),
      },
    };
  }

  /** Leaves out the outermost positions, so that one stray target does not shrink the map. */
  private bounds(): PageData['bounds'] {
    const segments = [...this.tracks.byAddress.values()].flatMap((track) => track.segments);
    const [lons, lats] = [0, 1].map((axis) =>
      Float64Array.from(
        segments.flatMap((segment) => segment.filter((_, index) => index % POINT_SIZE === axis)),
      ).sort(),
    );
    const outer = Math.floor(lons.length / 1000);
    return lons.length === 0
      ? undefined
      : [lons[outer], lats[outer], lons[lons.length - 1 - outer], lats[lats.length - 1 - outer]];
  }

  private targetRow(target: TargetJson): TargetRow {
    const address = Number.parseInt(target.address, 16);
    const span = this.targets.get(address)?.span;
    const units = (value: number, index: number): number =>
      index % POINT_SIZE < 2
        ? Math.round(value * TRACK_UNITS_PER_DEGREE)
        : Number.isNaN(value)
          ? NO_LEVEL
          : Math.round(value);
    const [name, callsigns, squawks, first, last, reports, levels, gap, alerts] = targetCells(target, ' ');
    return {
      address: target.address,
      cells: [
        name,
        callsigns,
        squawks,
        [first, target.timeSpan && span ? Math.floor(span.first) : 0],
        [last, target.timeSpan && span ? Math.floor(span.last) : 0],
        [reports, target.reports],
        [levels, target.maxFlightLevel ?? NO_LEVEL],
        [gap, target.longestGapSeconds],
        alerts,
      ],
      track: this.tracks.byAddress.get(address)?.segments.map((segment) => pack(segment.map(units), POINT_SIZE)) ?? [],
    };
  }
}
