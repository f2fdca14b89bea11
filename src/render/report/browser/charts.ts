import type UPlot from 'uplot';
import type { PageData } from '../page-data.js';
import { element, find, keyEntry } from './dom.js';

declare const uPlot: typeof UPlot;

const TIME_STEPS = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10800, 21600, 43200, 86400, 604800];
const BANDS = {
  outage: ['#c6282840', 'outage'],
  fault: ['#f0a00055', 'the station reports a fault'],
  interference: ['#8e44ad30', 'suspected interference'],
};

function clock(seconds: number, withSeconds = true): string {
  return new Date(seconds * 1000).toISOString().slice(11, withSeconds ? 19 : 16);
}

export class Charts {
  private readonly plots = new Map<UPlot, HTMLElement>();
  private readonly range: [number, number];

  constructor(private readonly data: PageData) {
    const { bands, timeline } = data;
    const { binSeconds, time, records, errors, warnings } = timeline;
    const times = [...time, ...bands.flatMap(({ from, to }) => [from, to])];
    this.range = [Math.min(...times), Math.max(...times)];
    if (time.length < 2) {
      find('#rate').append(element('p', 'The records span too little time for a chart.', 'note'));
      return;
    }
    const rates = records.map((count) => Number((count / binSeconds).toFixed(2)));
    const line = { label: 'records a second', stroke: '#1d5fa8', fill: '#1d5fa822', width: 1.5 };
    const kinds = [...new Set(bands.map(({ kind }) => kind))];
    this.add(
      '#rate',
      190,
      [time, rates],
      [line],
      kinds.map((kind) => keyEntry(BANDS[kind][0], BANDS[kind][1])),
    );
    if (![...errors, ...warnings].some(Boolean)) return;
    const bars = (label: string, colour: string, align: -1 | 1): UPlot.Series => ({
      label: `${label} in ${binSeconds} s`,
      stroke: colour,
      fill: colour,
      width: 0,
      paths: uPlot.paths.bars?.({ size: [0.5, 12, 2], align }),
    });
    this.add(
      '#problem-counts',
      120,
      [time, errors, warnings],
      [bars('errors', '#c62828', -1), bars('warnings', '#d98200', 1)],
      [],
    );
  }

  resize(): void {
    for (const [plot, holder] of this.plots)
      plot.batch(() => plot.setSize({ width: holder.clientWidth, height: plot.height }));
  }

  private add(
    selector: string,
    height: number,
    values: UPlot.AlignedData,
    series: UPlot.Series[],
    moreKey: HTMLElement[],
  ): void {
    const holder = find(selector);
    const axis = { stroke: '#5b6573', grid: { stroke: '#e8ebef', width: 1 }, ticks: { show: false } };
    // The values under the pointer. It is empty otherwise, as it is on paper.
    const readout = element('span', '', 'readout');
    const showValues = ({ cursor: { idx } }: UPlot): void => {
      readout.textContent =
        typeof idx === 'number'
          ? `${clock(values[0][idx])}: ${values
              .slice(1)
              .map((column) => column[idx])
              .join(' and ')}`
          : '';
    };
    const options: UPlot.Options = {
      width: holder.clientWidth,
      height,
      padding: [10, 28, 0, 0],
      legend: { show: false },
      cursor: { y: false, sync: { key: 'time' }, drag: { x: false } },
      scales: {
        x: { time: false, range: this.range },
        y: { range: (_plot, _min, max) => [0, Math.max(1, max) * 1.1] },
      },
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
      series: [{}, ...series.map((each) => ({ ...each, points: { show: false } }))],
      hooks: { drawClear: [(plot) => this.drawBands(plot)], setCursor: [showValues] },
    };
    this.plots.set(new uPlot(options, values, holder), holder);
    const key = element('div', '', 'key');
    key.append(...series.map(({ stroke, label }) => keyEntry(String(stroke), String(label))), ...moreKey, readout);
    holder.append(key);
  }

  private drawBands(plot: UPlot): void {
    const { ctx, bbox } = plot;
    ctx.save();
    for (const { kind, from, to } of this.data.bands) {
      const [left, right] = [from, to].map((time) => plot.valToPos(time, 'x', true));
      ctx.fillStyle = BANDS[kind][0];
      ctx.fillRect(left, bbox.top, Math.max(2, right - left), bbox.height);
    }
    ctx.restore();
  }
}
