import { encode } from '../src/index.js';
import { BREAKAGES } from './breakages.js';
import { pcapOf, rawOf } from './capture.js';
import { Random } from './random.js';
import { incidentDatagrams, serviceArea, stationDatagrams } from './station.js';
import { type Report, traffic } from './traffic.js';

function withItems(report: Report, changes: object): Uint8Array {
  return encode([{ items: { ...report.items, ...changes } }]);
}

function withProblems(reports: Report[]): Report[] {
  const random = new Random(7);
  const edits = new Map<number, (report: Report) => Uint8Array>([
    [2, (report) => withItems(report, { I131: { LAT: -104.25, LON: 12.5 } })],
    [30, (report) => withItems(report, { I073: undefined })],
    [66, (report) => withItems(report, { I130: { LAT: 12.5, LON: 55.5 }, I131: undefined })],
    [90, (report) => withItems(report, { I080: undefined })],
    ...Object.values(BREAKAGES).map(
      (breakage, index) => [110 + 15 * index, ({ block }: Report) => breakage(block, random)] as const,
    ),
  ]);
  return reports.map((report, index) => ({ ...report, block: edits.get(index)?.(report) ?? report.block }));
}

/** The synthetic sample files, by name. */
export function sampleFiles(): Record<string, Uint8Array> {
  const reports = [...traffic({ count: 3000, targets: 25, period: 10 })];
  return {
    'traffic.pcap': pcapOf(reports),
    'traffic.ast': rawOf(reports.slice(0, 500)),
    'edition-0.26.ast': rawOf([...traffic({ count: 200, edition: '0.26', sic: 2 })]),
    'station-healthy.pcap': pcapOf(stationDatagrams(false)),
    'station-faulty.pcap': pcapOf(stationDatagrams(true)),
    'incident.pcap': pcapOf(incidentDatagrams()),
    'station-area.geojson': Buffer.from(serviceArea()),
    'faults.pcap': pcapOf(withProblems(reports.slice(0, 200))),
  };
}
