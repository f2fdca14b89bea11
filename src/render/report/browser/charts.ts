import type UPlot from 'uplot';
import type { PageData } from '../page-data.js';
import { element, find } from './dom.js';

declare const uPlot: typeof UPlot;

const HEIGHT = 190;
const TIME_STEPS = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10800, 21600, 43200, 86400, 604800];

function clock(seconds: number, withSeconds = true): string {
  return new Date(seconds * 1000).toISOString().slice(11, withSeconds ? 19 : 16);
}

function chart(selector: string, data: UPlot.AlignedData, series: UPlot.Series[]): void {
  const holder = find(selector);
  const axis = { stroke: '#5b6573', grid: { stroke: '#e8ebef', width: 1 }, ticks: { show: false } };
  const options: UPlot.Options = {
    width: holder.clientWidth,
    height: HEIGHT,
    padding: [10, 28, 0, 0],
    cursor: { y: false, sync: { key: 'time' } },
    scales: { x: { time: false }, y: { range: (_plot, _min, max) => [0, Math.max(1, max) * 1.1] } },
    axes: [
      {
        ...axis,
        size: 30,
        space: 80,
        incrs: TIME_STEPS,
        values: (_plot, times, _axis, _space, step) => times.map((time) => clock(time, step < 60)),
      },
      { ...axis, incrs: [0, 1, 2, 3, 4, 5, 6].flatMap((power) => [1, 2, 5].map((step) => step * 10 ** power)) },
    ],
    series: [{ label: 'UTC', value: (_plot, time) => (time === null ? '--' : clock(time)) }, ...series],
  };
  const plot = new uPlot(options, data, holder);
  new ResizeObserver(() => plot.setSize({ width: holder.clientWidth, height: HEIGHT })).observe(holder);
}

export function drawCharts({ binSeconds, time, records, errors, warnings }: PageData['timeline']): void {
  const explain = (selector: string, text: string): void => find(selector).append(element('p', text, 'empty'));
  if (time.length < 2) {
    for (const selector of ['#rate', '#problem-counts'])
      explain(selector, 'The records span too little time for a chart.');
    return;
  }
  const rates = records.map((count) => Number((count / binSeconds).toFixed(2)));
  chart(
    '#rate',
    [time, rates],
    [{ label: 'records a second', stroke: '#1d5fa8', fill: '#1d5fa822', width: 1.5, points: { show: false } }],
  );
  if (![...errors, ...warnings].some(Boolean)) {
    explain('#problem-counts', 'None in the whole recording.');
    return;
  }
  const bars = (label: string, colour: string, align: -1 | 1): UPlot.Series => ({
    label: `${label} in ${binSeconds} s`,
    stroke: colour,
    fill: colour,
    width: 0,
    points: { show: false },
    paths: uPlot.paths.bars?.({ size: [0.5, 12, 2], align }),
  });
  chart('#problem-counts', [time, errors, warnings], [bars('errors', '#c62828', -1), bars('warnings', '#d98200', 1)]);
}
