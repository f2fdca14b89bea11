import { existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { blocksOf } from '../support/analyse.js';
import { block, CAT023, join, record2 } from '../support/bytes.js';
import { cli, shell, start } from '../support/cli.js';
import { ethernet, frame, ipv6, pcap, udp } from '../support/packets.js';
import { findTool, scratchFolder } from '../support/tools.js';
import { tshark } from '../support/tshark.js';

const file = scratchFolder();
const [RAW, TRAFFIC, FAULTS] = ['samples/traffic.ast', 'samples/traffic.pcap', 'samples/faults.pcap'];
const [a, b, c] = blocksOf(3);
const placeAndItems = (name) =>
  cli(['decode', name]).lines.map(({ time, src, dst, items }) => ({ time, src, dst, items }));
const leftovers = () => readdirSync(file('')).filter((name) => name.endsWith('.part'));

describe('extract', () => {
  test('records are copied byte for byte, spare bits and all, with LEN corrected', () => {
    const [wanted, other] = [record2({ I161: 'f001' }), record2({ I080: '000001' })];
    const input = join(block(wanted, other, wanted), CAT023, block(other));
    expect(cli(['extract', '--address', 'ABCDEF', '-o', '-'], { input }).bytes).toEqual(block(wanted, wanted));
  });

  test('damage is copied as it was, however long', () => {
    const broken = [b.subarray(0, 30), c, join('150000', b.subarray(3)), c, Buffer.alloc(5000, 0xee), a];
    expect(cli(['extract', '--only-problems', '-o', '-'], { input: join(a, broken) }).bytes).toEqual(
      join(broken[0], broken[2], c, broken[4]),
    );
  });

  test('a pcap of the problems shows the same problems, times and addresses', () => {
    cli(['extract', FAULTS, '--only-problems', '-o', file('evidence.pcap')]);
    const problems = (name) =>
      cli(['decode', name, '--only-problems']).lines.map(({ time, src, hex, problems }) => [
        time,
        src,
        hex,
        problems[0].code,
      ]);
    // A jump shows only beside the target's other records.
    expect(problems(file('evidence.pcap'))).toEqual(problems(FAULTS).filter((line) => line[3] !== 'position-jump'));
    expect(problems(FAULTS).length).toBeGreaterThan(8);
  });

  test('IPv6 and nanoseconds are kept', () => {
    const input = file(
      'v6.pcap',
      pcap(
        [a, b].map((payload) => ethernet(ipv6(udp(payload)), '86dd')),
        { nanoseconds: true },
      ),
    );
    cli(['extract', input, '-o', file('v6-copy.pcap')]);
    expect(placeAndItems(file('v6-copy.pcap'))).toEqual(placeAndItems(input));
    expect(placeAndItems(input)[1]).toMatchObject({ time: '2019-06-08T13:20:00.010000000Z', dst: '[ff15::21]:8600' });
  });

  test('an input is never overwritten, under any name', () => {
    const input = file('input.ast', a);
    symlinkSync(input, file('link.ast'));
    for (const line of [
      `extract ${input} -o ${file('link.ast')}`,
      `extract -o ${input} < ${input}`,
      `encode ${input} -o ${input}`,
      `report ${input} -o ${input}`,
    ]) {
      expect(shell(`asterix021 ${line}`)).toMatchObject({
        status: 2,
        stderr: expect.stringContaining('is also an input'),
      });
    }
    expect(readFileSync(input)).toEqual(a);
  });

  test('nor is the file of --area', () => {
    const polygon = readFileSync('samples/station-area.geojson');
    const area = file('area.geojson', polygon);
    symlinkSync(area, file('link.geojson'));
    for (const output of [area, file('link.geojson')]) {
      expect(cli(['report', TRAFFIC, '--area', area, '-o', output])).toMatchObject({
        status: 2,
        stderr: expect.stringContaining('is also an input'),
      });
    }
    expect(readFileSync(area)).toEqual(polygon);
  });

  test('a failed run leaves the old file and no other', () => {
    const output = file('old.ast', 'old');
    expect(cli(['extract', RAW, 'missing', '-o', output]).status).toBe(2);
    expect([readFileSync(output, 'utf8'), leftovers()]).toEqual(['old', []]);
  });
});

describe('encode', () => {
  const lines = cli(['decode', RAW]).lines;
  const original = readFileSync(RAW);

  test.each([RAW, 'samples/edition-0.26.ast'])('gives %s back', (name) => {
    expect(shell(`asterix021 decode ${name} | asterix021 encode`).bytes).toEqual(readFileSync(name));
  });

  test.each([
    ['several lines a value', lines.map((line) => JSON.stringify(line, undefined, 2)).join('\n')],
    ['an array', JSON.stringify(lines, undefined, 1)],
    ['UTF-16 with CRLF', Buffer.from(`\ufeff${lines.map((line) => JSON.stringify(line)).join('\r\n\r\n')}`, 'utf16le')],
  ])('takes %s', (_name, input) => {
    expect(cli(['encode'], { input }).bytes).toEqual(original);
  });

  test('a pcap keeps times, addresses and datagrams', () => {
    const input = file('grouped.pcap', pcap([frame(join(a, b)), frame(c, { dstPort: 9 })]));
    shell(`asterix021 decode ${input} | asterix021 encode -o ${file('again.pcap')}`);
    expect(cli(['decode', file('again.pcap')]).stdout).toBe(cli(['decode', input]).stdout);
  });

  const good = JSON.stringify(lines[0]);
  test.each([
    [
      `${good}\n\n${JSON.stringify({ items: { ...lines[0].items, I145: 9000 } }, undefined, 2)}`,
      'line 3: I145: expected a number from',
    ],
    [`${good}\n{"itmes":{}}`, 'line 2: itmes: unknown key'],
    [`${good}\n{"items":{},"edition":2.1}`, 'line 2: edition: expected a string'],
    [`${good}\n${good.slice(0, -1)}\n${good}`, 'line 2: the input ends inside the object'],
    [`${good}\n{"items":}`, 'line 2: not valid JSON'],
    [`${good}\nnull`, 'line 2: expected a JSON object'],
    [JSON.stringify({ ...lines[0], time: 'noon' }), 'line 1: time: expected an ISO time'],
    ['', 'no JSON lines'],
  ])('an error names line and path, and leaves no file (%#)', (input, message) => {
    expect(cli(['encode', '-o', file('refused.pcap')], { input })).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
    expect([existsSync(file('refused.pcap')), leftovers()]).toEqual([false, []]);
  });

  test('a value that fits its bits but is not legal is written, with a warning', () => {
    const { status, stderr, bytes } = cli(['encode'], {
      input: JSON.stringify({ items: { ...lines[0].items, I145: 2000 } }),
    });
    expect([status, stderr]).toEqual([
      0,
      expect.stringContaining('line 1: written, but not legal: I021/145 is 2000 FL'),
    ]);
    expect(cli(['decode'], { input: bytes }).lines[0].flightLevel).toBe(2000);
  });

  test('a run that is stopped leaves no file', async () => {
    const run = start(['encode', '-o', file('stopped.ast')]);
    await expect.poll(leftovers, { timeout: 20_000 }).toHaveLength(1);
    run.child.kill('SIGTERM');
    await run.exit;
    expect([existsSync(file('stopped.ast')), leftovers()]).toEqual([false, []]);
  });
});

describe.skipIf(!findTool('tshark', 'the reading of our pcaps by tshark'))('tshark', () => {
  const v6 = () => file('in6.pcap', pcap([ethernet(ipv6(udp(a)), '86dd')]));

  test.each([
    [`extract ${TRAFFIC} --limit 100`, 100],
    [`extract ${RAW}`, 500],
    [`decode ${RAW} | asterix021 encode`, 500],
    ['extract V6', 1],
  ])('has no complaint about %s', (command, packets) => {
    shell(`asterix021 ${command.replace('V6', v6())} -o ${file('ours.pcap')}`);
    const checks = ['-o', 'ip.check_checksum:TRUE', '-o', 'udp.check_checksum:TRUE'];
    const rows = tshark(
      file('ours.pcap'),
      ...checks,
      '-T',
      'fields',
      '-e',
      'udp.checksum.status',
      '-e',
      'asterix.category',
      '-e',
      '_ws.expert',
    );
    expect(rows).toBe('1\t21\t\n'.repeat(packets));
  });
});

test.each([
  [{ items: { I020: 7 } }, 'not legal: I021/020 is 7, a reserved code'],
  [{ items: { I170: 'A?' } }, 'not legal: I021/170 "A?"'],
  [{ callsign: 'NEW', items: { I170: 'OLD' } }, '"callsign" is "NEW" and the items give "OLD"; it is ignored'],
])('encode writes %j with a warning', (change, warning) => {
  const [line] = cli(['decode', 'samples/traffic.ast', '--limit', '1']).lines;
  const input = JSON.stringify({ ...change, items: { ...line.items, ...change.items } });
  expect(cli(['encode'], { input })).toMatchObject({ status: 0, stderr: expect.stringContaining(warning) });
  expect(cli(['encode'], { input: JSON.stringify(line) }).stderr).not.toContain('asterix021:');
});
