import type { PageData, TargetRow } from '../page-data.js';
import { Charts } from './charts.js';
import { find } from './dom.js';
import { TrackMap } from './map.js';
import { TargetList } from './target-list.js';

const data: PageData = JSON.parse(find('#data').textContent ?? '');
const map = new TrackMap(data, (target) => select(target, false));
const list = new TargetList(data.targets, (target) => select(target, true));
const charts = new Charts(data);
new ResizeObserver(() => charts.resize()).observe(find('#rate'));
addEventListener('beforeprint', () => layOut(true));
addEventListener('afterprint', () => layOut(false));

/** Canvases do not follow the width of the paper by themselves. */
function layOut(isForPaper: boolean): void {
  document.body.classList.toggle('paper', isForPaper);
  if (isForPaper) select(undefined, false);
  list.showAll(isForPaper);
  map.resize();
  charts.resize();
}

function select(target: TargetRow | undefined, movesView: boolean): void {
  map.highlight(target, movesView);
  if (target && movesView) find('#map').scrollIntoView({ block: 'nearest' });
  list.select(target);
}
