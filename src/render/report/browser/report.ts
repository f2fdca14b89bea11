import type { PageData, TargetRow } from '../page-data.js';
import { drawCharts } from './charts.js';
import { find } from './dom.js';
import { TrackMap } from './map.js';
import { TargetList } from './target-list.js';

const data: PageData = JSON.parse(find('#data').textContent ?? '');
const map = new TrackMap(data, (target) => select(target, false));
const list = new TargetList(data.targets, (target) => select(target, true));
drawCharts(data.timeline);

function select(target: TargetRow | undefined, movesView: boolean): void {
  map.highlight(target, movesView);
  list.select(target);
}
