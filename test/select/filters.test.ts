import { expect, test } from 'vitest';
import { block, join, record2 } from '../support/bytes.js';
import { cli } from '../support/cli.js';
import { frame, pcap } from '../support/packets.js';
import { scratchFolder } from '../support/tools.js';

const file = scratchFolder();
const BLOCKS = [
  // 23:59:59, 45 N 179.99998 E, FL 300, AB 1, squawk 7700
  { I080: '00000A', I073: 'a8bf80', I130: '200000 7fffff', I145: '04b0', I170: '042831 820820', I070: '0fc0' },
  // 00:00:01, 45 N 180 W, FL 300.25, BA, squawk 0123
  {
    I080: '00000B',
    I073: '000080',
    I130: '200000 800000',
    I145: '04b1',
    I170: '081820 820820',
    I070: '0053',
    RE: '04 02 c000',
  },
  // 12:00:00, 0 N 0 E, FL -1, another source, minimum fuel
  { I080: '00000C', I073: '546000', I130: '000000 000000', I145: 'fffc', I010: '0103', I200: '0c' },
  { I080: '00000D' },
].map((items) => block(record2(items)));
const capture = file('capture', pcap(BLOCKS.map((payload) => frame(payload))));

test.each([
  ['--address 00000a,0x00000C', 'AC'],
  ['--address A --address d', 'AD'],
  ['--callsign a*', 'A'],
  ['--callsign ?A,A', 'B'],
  ['--callsign *', 'AB'],
  ['--squawk 0123', 'B'],
  ['--source 1/3', 'C'],
  ['--fl 300:300', 'A'],
  ['--fl -5:0', 'C'],
  ['--fl 300:', 'AB'],
  ['--fl 300', 'A'],
  ['--fl FL300-FL400', 'AB'],
  ['--source 0x01/0x03', 'C'],
  ['--address *0? --format JSON', 'ABCD'],
  ['--from 43200 --to 43201', 'C'],
  ['--bbox 170,40,-170,50', 'AB'],
  ['--bbox -1,-1,1,1', 'C'],
  ['--from 23:00 --to 01:00', 'AB'],
  ['--from 11:00 --to 12:00:00', 'C'],
  ['--from 13:00', 'AD'],
  ['--from 2019-06-08T13:20:00.01Z --to 2019-06-08T15:20:00.02+02:00', 'BC'],
  ['--has I021/170', 'AB'],
  ['--has 145,RE.TNH', 'B'],
  ['--emergency', 'AC'],
  ['--emergency --source 1/2', 'A'],
])('%s', (options, expected) => {
  expect(
    cli(['decode', capture, ...options.split(' ')])
      .lines.map(({ address }) => address.at(-1))
      .join(''),
  ).toBe(expected);
});

test('the other commands take the same filters', () => {
  const filter = [capture, '--fl', '300:400'];
  expect(cli(['check', ...filter, '--format', 'json']).json.records).toBe(2);
  expect(cli(['stats', ...filter, '--format', 'json']).json.targets).toBe(2);
  expect(cli(['extract', ...filter, '-o', '-']).bytes).toEqual(join(BLOCKS.slice(0, 2)));
});

test('damage passes a filter on source or time, but not one on targets', () => {
  const input = join(BLOCKS[0], '150000', BLOCKS[0]);
  const types = (...filter) => cli(['decode', ...filter], { input }).lines.map(({ type }) => type);
  expect([types('--source', '1/2'), types('--address', 'A')]).toEqual([
    ['record', 'damage', 'record'],
    ['record', 'record'],
  ]);
});

test.each([
  '--address xyz',
  '--callsign A+',
  '--squawk 7800',
  '--source 1/256',
  '--fl 400:300',
  '--fl 30000:40000',
  '--bbox 1,2,3',
  '--bbox 0,50,1,40',
  '--from 25:00',
  '--to 2019-02-30',
  '--host nowhere',
])('%s is refused with an example', (option) => {
  expect(cli(['decode', capture, ...option.split(' ')])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/Expected .* like /),
  });
});

test('an ISO time needs an input with dates', () => {
  expect(cli(['decode', '--from', '2019-06-08'], { input: BLOCKS[0] })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('has no dates'),
  });
});
