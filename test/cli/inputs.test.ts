import { expect, test } from 'vitest';
import { expandWildcards } from '../../src/cli/inputs.js';
import { scratchFolder } from '../support/tools.js';

const file = scratchFolder();

test('wildcards are expanded as Windows users expect', () => {
  const [first, second] = ['a (1).pcap', 'B.PCAP', 'cxpcap'].map((name) => file(name, ''));
  expect(expandWildcards(file('*.pcap'))).toEqual([second, first]);
  expect(expandWildcards(file('a (?).pcap'))).toEqual([first]);
  expect(expandWildcards(file('*.ast'))).toEqual([file('*.ast')]);
});
