/** A clock is wrong: one of the station's, or that of the machine that recorded the feed. */

import { eachDatagram, eachMessage, patchReports, restamped } from './edits.js';
import { type Failure, type Fault, type Ladder, ofStation, type Strike } from './fault.js';
import { IN_RAW_FILE, IN_RECORDER_FILE, WITH_STATUS } from './station.js';

const STEP: Ladder = { unit: 's', sizes: [0.25, 0.5, 1, 2, 18] };
const FINE_STEP: Ladder = { unit: 's', sizes: [0.05, 0.1, 0.2, 0.3, 0.5] };
const NO_OUTAGE: Failure = { ...ofStation('time-base'), spares: ['outage'] };
const RESTART_SECONDS = 45;

const setClock = (strike: Strike, ahead: number): object =>
  eachMessage(strike, (message, scenario) => restamped(message, scenario, ahead));

const stationStep = (sign: 1 | -1): Omit<Fault, 'name' | 'words'> => ({
  ladder: STEP,
  lasts: 'onward',
  outcome: NO_OUTAGE,
  clockError: ({ size }) => sign * size,
  edits: (strike) => setClock(strike, sign * strike.size),
});

const captureStep = (sign: 1 | -1): Omit<Fault, 'name' | 'words'> => ({
  ladder: STEP,
  lasts: 'onward',
  outcome: 'blameless',
  edits: (strike) => eachDatagram(strike, (datagram) => ({ ...datagram, time: datagram.time + sign * strike.size })),
});

const DRIFT: Omit<Fault, 'name' | 'words'> = {
  ladder: { unit: 's in all', sizes: [0.5, 1, 2, 3, 6] },
  lasts: 'throughout',
  outcome: { check: 'time-base', causes: ['unknown'] },
  edits: (strike) =>
    eachMessage(strike, (message, scenario) =>
      restamped(message, scenario, (strike.size * (message.time - scenario.start)) / scenario.seconds),
    ),
};

/** The whole seconds that each value of FSI adds to those of the coarse time. */
const FSI_SECONDS = [0, 1, -1];

function delayFineTime(strike: Strike, name: 'I074' | 'I076'): object {
  return patchReports(strike, ({ items: { [name]: fine } }) => {
    if (!fine) return undefined;
    const seconds = FSI_SECONDS[fine.FSI] + fine.TOMRP + strike.size;
    const whole = Math.floor(seconds);
    return { [name]: { FSI: FSI_SECONDS.indexOf(whole), TOMRP: seconds - whole } };
  });
}

export const CLOCK_FAULTS: Fault[] = [
  { name: 'clock-steps-ahead', words: "The station's clock steps ahead", ...stationStep(1) },
  { name: 'clock-steps-back', words: "The station's clock steps back", ...stationStep(-1) },
  {
    name: 'clock-leaps',
    words: "The station's clock leaps far ahead",
    ...stationStep(1),
    ladder: { unit: 's', sizes: [60, 600, 3600] },
    scenario: WITH_STATUS,
  },
  {
    name: 'clock-steps-in-raw-file',
    words: "The station's clock steps ahead, in a file with no capture times",
    ...stationStep(1),
    scenario: IN_RAW_FILE,
  },
  {
    name: 'clock-steps-in-recording',
    words: "The station's clock steps back, in a recorder's file",
    ...stationStep(-1),
    scenario: IN_RECORDER_FILE,
  },
  { name: 'clock-drifts', words: "The station's clock drifts from the capture's", ...DRIFT },
  {
    name: 'clock-drifts-in-recording',
    words: "The station's clock drifts from a recorder's",
    ...DRIFT,
    scenario: IN_RECORDER_FILE,
  },
  {
    name: 'restart-with-clock-unset',
    words: `The station is down for ${RESTART_SECONDS} s, and its clock then runs from 00:00 for a while`,
    ladder: { unit: 's long', sizes: [10, 30, 60] },
    lasts: 'its size',
    // At noon, a clock that runs from 00:00 is far from right.
    scenario: { ...WITH_STATUS, start: 41_000 },
    outcome: { ...ofStation('time-base'), also: ['outage'] },
    clockError: ({ from }) => -from,
    edits: (strike) =>
      eachMessage({ ...strike, from: strike.from - RESTART_SECONDS }, (message, scenario) =>
        message.time < strike.from ? [] : restamped(message, scenario, 1 - strike.from),
      ),
  },
  {
    name: 'reception-clock-ahead',
    words: 'The time of reception is ahead of the time of sending',
    ladder: STEP,
    lasts: 'throughout',
    outcome: ofStation('time-base'),
    edits: (strike) => eachMessage(strike, (message, scenario) => restamped(message, scenario, strike.size, 0)),
  },
  {
    name: 'fine-position-time-off',
    words: 'I021/074 differs from I021/073',
    ladder: FINE_STEP,
    outcome: ofStation('time-base'),
    edits: (strike) => delayFineTime(strike, 'I074'),
  },
  {
    name: 'fine-velocity-time-off',
    words: 'I021/076 differs from I021/075',
    ladder: FINE_STEP,
    outcome: ofStation('time-base'),
    edits: (strike) => delayFineTime(strike, 'I076'),
  },
  {
    name: 'old-when-sent',
    words: 'Positions are old when they are sent',
    ladder: { unit: 's', sizes: [1, 2, 4, 6, 10] },
    lasts: 'throughout',
    outcome: ofStation('latency'),
    edits: (strike) => eachMessage(strike, (message, scenario) => restamped(message, scenario, -strike.size, 0)),
  },
  {
    name: 'fine-time-scaled',
    words: 'I021/074 runs slow within each second, which `check` warns of',
    ladder: { unit: '%', sizes: [7, 13] },
    lasts: 'throughout',
    outcome: 'blameless',
    edits: (strike) =>
      patchReports(strike, ({ items: { I074 } }) => ({
        I074: { ...I074, TOMRP: I074.TOMRP * (1 - strike.size / 100) },
      })),
  },
  { name: 'capture-steps-ahead', words: "The capture's clock steps ahead", ...captureStep(1) },
  { name: 'capture-steps-back', words: "The capture's clock steps back", ...captureStep(-1) },
  { name: 'recorder-steps', words: "A recorder's clock steps ahead", ...captureStep(1), scenario: IN_RECORDER_FILE },
  {
    name: 'clock-always-offset',
    words: "The station's clock has one offset from the start",
    ladder: STEP,
    lasts: 'throughout',
    outcome: 'unseen',
    edits: (strike) => setClock(strike, strike.size),
  },
];
