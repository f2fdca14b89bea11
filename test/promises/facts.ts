/**
 * What a run promises, as values that `toMatchObject` can compare: every released key and value must be there, and more
 * may be. Wording is for people, and is no promise; nor is anything on standard error.
 */

import { jsonLines } from '../support/cli.js';

const TEXTS = /"(message|evidence|advice|reason|origin|filters|interferenceUnrated)": ?"([^"\\]|\\.)*"/g;
const LISTS_OF_TEXTS = /"(notes)": ?\[(\s*"([^"\\]|\\.)*",?)*\s*\]/g;
const withoutWording = (text) => text.replace(TEXTS, '"$1":""').replace(LISTS_OF_TEXTS, '"$1":""');

const allOf = (text, pattern) => [...text.matchAll(pattern)].map(([, found]) => found);

function placemarks(kml) {
  return allOf(kml, /<Placemark>(.*?)<\/Placemark>/gs).map((placemark) => ({
    name: allOf(placemark, /<name>(.*?)</g),
    style: allOf(placemark, /<styleUrl>(.*?)</g),
    times: allOf(placemark, /<(?:when|begin)>(.*?)</g),
    places: allOf(placemark, /<(?:gx:coord|coordinates)>(.*?)</gs),
  }));
}

/** A code's severity, or an item's place in the record and each field's bits, coded values and scale. */
function explained(text) {
  const fields = text.split(/^(?=│ \d)/m).slice(1);
  return [
    ...allOf(text, /^((?:error|warning|notice)\[.*\])/g),
    ...allOf(text, /(Edition [\d.]+\d|FRN \d+, \w+)/g),
    ...fields.map((rows) => ({
      bitsAndName: /^│ (\S+) +│ (\S+)/.exec(rows).slice(1),
      values: allOf(rows, /^│ +│ +│ (\d+): (?!not defined)/gm),
      scale: allOf(rows, /(\w*signed, LSB [^,]+)/g),
    })),
  ];
}

/** The figures behind a report's map, list and chart, and its verdict if it has one. */
function shownOn(page) {
  const { bounds, targets, timeline } = JSON.parse(allOf(page, /id="data">(.*?)<\/script>/gs)[0]);
  const [verdict] = allOf(page, /id="verdict" class="(\w+)"/g);
  const byAddress = targets.map(({ address, cells: [, callsign, squawk], track }) => [
    address,
    { callsign, squawk, track },
  ]);
  const totals = ['records', 'errors', 'warnings'].map((name) => timeline[name].reduce((sum, count) => sum + count));
  return { bounds, totals, targets: Object.fromEntries(byAddress), ...(verdict && { verdict }) };
}

/** `written` is the file of `-o`: a page as text, and anything else in base64. */
export function factsOf(command, { stdout, written }) {
  if (written !== undefined) return command.startsWith('report') ? shownOn(written) : [written];
  if (stdout === '') return [];
  if (command.startsWith('explain')) return explained(stdout);
  if (command.includes('--format csv')) return stdout.split('\r\n').map((row) => row.split(','));
  if (command.includes('--format kml')) return placemarks(stdout);
  const isOneValue = /--format (geo)?json\b/.test(command);
  return isOneValue ? JSON.parse(withoutWording(stdout)) : jsonLines(withoutWording(stdout));
}

/** How many numbers, flags and texts that are not empty a comparison rests on. */
export function countValues(facts) {
  if (typeof facts !== 'object' || facts === null) return facts === '' ? 0 : 1;
  return Object.values(facts).reduce((count, inner) => count + countValues(inner), 0);
}
