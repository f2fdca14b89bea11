import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { describe, expect, test } from 'vitest';
import { Random } from '../../samples/random.js';
import { createOrigin } from '../../src/capture/payload.js';
import { Schedule } from '../../src/pipeline/schedule.js';
import { blocksOf } from '../support/analyse.js';
import { block, CAT023, join, record2 } from '../support/bytes.js';
import { BIN, cli, freePort, jsonLines, shell, start } from '../support/cli.js';
import { frame, pcap } from '../support/packets.js';
import { scratchFolder } from '../support/tools.js';

const file = scratchFolder();
const blocks = blocksOf(50);
const capture = file('capture.pcap', pcap(blocks.map((payload) => frame(payload))));
const itemsOf = (lines) => lines.map(({ items }) => items);
const expected = itemsOf(cli(['decode', capture]).lines);

async function listening(command, ...words) {
  const url = `udp://127.0.0.1:${await freePort()}`;
  const run = start([command, url, ...words]);
  await run.until('stderr', (text) => text.includes('listening'));
  return { ...run, url };
}

async function send(url, payloads) {
  const socket = createSocket('udp4');
  for (const payload of payloads)
    await new Promise((resolve) => socket.send(payload, Number(new URL(url).port), '127.0.0.1', resolve));
  socket.close();
}

/** The datagrams that a replay sends. */
async function replayed(count, ...words) {
  const socket = createSocket('udp4');
  await once(socket.bind(0, '127.0.0.1'), 'listening');
  const received = [];
  socket.on('message', (payload) => received.push(payload));
  const { status } = await start([
    'replay',
    words[0],
    `udp://127.0.0.1:${socket.address().port}`,
    '--speed',
    'max',
    ...words.slice(1),
  ]).exit;
  await expect.poll(() => received.length, { timeout: 20_000 }).toBeGreaterThanOrEqual(count);
  socket.close();
  expect(status).toBe(0);
  return received;
}

describe('listening', () => {
  test('a replay arrives whole, and --limit ends the run', async () => {
    const listener = await listening('decode', '--limit', '50');
    await start(['replay', capture, listener.url, '--speed', '5']).exit;
    const { lines, status } = await listener.exit;
    expect([status, itemsOf(lines)]).toEqual([0, expected]);
    expect(lines[49]).toMatchObject({
      packet: 50,
      dst: listener.url.slice(6),
      src: expect.stringMatching(/^127\.0\.0\.1:/),
    });
  });

  test('a record appears at once, no datagram ends the run, and the recording survives a kill', async () => {
    const listener = await listening('decode', '--record', file('recorded.pcap'));
    await send(listener.url, [blocks[0]]);
    await listener.untilLines(1);
    await send(listener.url, [join(), join('15'), new Random(1).bytes(60000), blocks[1]]);
    await listener.untilLines(4);
    listener.child.kill('SIGKILL');
    const summarise = (lines) =>
      lines.map(({ packet, status, time, src, items }) => [packet, status, time, src, items]);
    const { lines } = await listener.exit;
    expect(lines.map(({ status }) => status)).toEqual(['ok', 'error', 'error', 'ok']);
    expect(summarise(cli(['decode', file('recorded.pcap')]).lines)).toEqual(summarise(lines));
  });

  test('several addresses at once, and Ctrl-C gives the whole output', async () => {
    const second = `udp://127.0.0.1:${await freePort()}`;
    const listener = await listening('stats', second, '--format', 'json', '--record', file('both.pcap'));
    await send(listener.url, blocks.slice(0, 2));
    await send(second, blocks.slice(2, 5));
    await expect.poll(() => cli(['decode', file('both.pcap')]).lines.length, { timeout: 20_000 }).toBe(5);
    listener.child.kill('SIGINT');
    expect(await listener.exit).toMatchObject({
      status: 0,
      json: { records: 5, inputs: [{ flows: 2 }] },
      stderr: expect.stringContaining('5 records'),
    });
  });

  test('--duration ends a run, with status 2 if nothing came', async () => {
    expect(await (await listening('check', '--duration', '0.2')).exit).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('no datagram came'),
    });
  });

  test('what a stalled reader misses is counted', async () => {
    const listener = await listening('decode', '--record', file('stalled.pcap'));
    listener.child.stdout.pause();
    const large = block(blocks.map((whole) => whole.subarray(3)));
    let isDropping = false;
    listener.until('stderr', (text) => text.includes('dropping')).then(() => (isDropping = true));
    for (let sent = 0; sent < 5000 && !isDropping; sent++) {
      await send(listener.url, [large]);
      await new Promise((resolve) => setTimeout(resolve, 2));
    }
    listener.child.kill('SIGINT');
    listener.child.stdout.resume();
    const { stdout, stderr } = await listener.exit;
    const dropped = Number(/dropped ([\d,]+) records/.exec(stderr)[1].replaceAll(',', ''));
    expect(dropped).toBeGreaterThan(0);
    expect(stdout.split('\n').length - 1 + dropped).toBe(
      cli(['check', file('stalled.pcap'), '--format', 'json']).json.records,
    );
  });

  test('a port in use is named', async () => {
    const listener = await listening('decode');
    expect(cli(['decode', listener.url])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('the port is in use'),
    });
    listener.child.kill();
  });

  test.each(['udp://127.0.0.1', 'udp://:8600', 'udp://127.0.0.1:0', 'udp://127.0.0.2@127.0.0.1:8600'])(
    '%s is refused with an example',
    (url) => {
      expect(cli(['decode', url])).toMatchObject({ status: 2, stderr: expect.stringContaining('as in udp://') });
    },
  );
});

describe('replay', () => {
  test('datagrams go out as they were captured, malformed ones too, and other traffic does not', async () => {
    const payloads = [
      blocks[0],
      join(CAT023, blocks[1]),
      blocks[2].subarray(0, 20),
      join('ffee'),
      join(blocks[3], '00'),
    ];
    const input = file(
      'mixed.pcap',
      pcap([...payloads.map((payload) => frame(payload)), frame(join('0001'), { dstPort: 53 })]),
    );
    expect(await replayed(5, input)).toEqual(payloads);
  });

  test('a raw file goes out a block at a time, and --loop starts it again', async () => {
    const [first, second] = blocks;
    expect(await replayed(6, file('raw.ast', join(first, CAT023, second)), '--loop', '--limit', '4')).toEqual([
      first,
      CAT023,
      second,
      first,
      CAT023,
      second,
    ]);
  });

  test('a filter picks records out of their datagrams', async () => {
    const input = file('two.pcap', pcap([frame(block(record2(), record2({ I080: '000001' })))]));
    expect(await replayed(1, input, '--address', 'ABCDEF')).toEqual([block(record2())]);
  });

  test('there is no default destination', () => {
    expect(cli(['replay', capture])).toMatchObject({ status: 2, stderr: expect.stringContaining('destination') });
  });

  test.each([
    ['capture time, gaps and all', 'seconds', [100, 101, 100.5, 102, 1102], [0, 1, 1, 2, 1002]],
    ["the recorder's time, across midnight", 'recordedTimeOfDay', [86399, 1, 201], [0, 2, 202]],
    [
      'report time, without waiting for a wild one',
      'timeOfDay',
      [86399, Number.NaN, 0, 40000, 1, 2],
      [0, 0, 1, 1, 1, 2],
    ],
  ])('it is paced by %s', (_name, clock, times, due) => {
    const schedule = new Schedule();
    const excerpt = (time) => ({
      origin: { ...createOrigin(), [clock]: time },
      timeOfDay: clock === 'timeOfDay' ? time : 5,
    });
    expect(times.map((time) => schedule.secondsUntil(excerpt(time)))).toEqual(due);
  });
});

const UNSHARE = 'unshare --map-root-user --net';
const hasNamespace = shell(`${UNSHARE} ip link add veth0 type veth peer name veth1`).status === 0;
if (!hasNamespace)
  process.stderr.write('Skipped the multicast and IPv6 tests: a network namespace cannot be made here.\n');

describe.skipIf(!hasNamespace)('in a network namespace of its own', () => {
  /** Each listener gets the first record of each replay that reaches it. Gives how many each got. */
  function exchange(listeners, replays) {
    const program = `'${process.execPath}' '${BIN}'`;
    const script = [
      'set -e; ip link set lo up; ip link add veth0 type veth peer name veth1',
      'ip addr add 192.0.2.1/24 dev veth0; ip addr add 2001:db8::1/64 dev veth0 nodad; ip addr add 198.51.100.1/24 dev veth1',
      'ip link set veth0 up; ip link set veth1 up',
      ...listeners.map(
        (words, index) =>
          `rm -f err${index}; ${program} decode ${words} --duration 100 > out${index} 2> err${index} & pids="$pids $!"`,
      ),
      ...listeners.map((_, index) => `until [ -s err${index} ]; do sleep 0.05; done`),
      ...replays.map((words) => `${program} replay ${capture} ${words} --limit 1`),
      'sleep 0.5; kill -TERM $pids; wait',
    ];
    const { status, stderr } = shell(`${UNSHARE} bash ${file('exchange.sh', script.join('\n'))}`, { cwd: file('') });
    expect([status, stderr]).toEqual([0, expect.any(String)]);
    return listeners.map((_, index) =>
      jsonLines(shell(`cat out${index}`, { cwd: file('') }).stdout).map(({ dst }) => dst),
    );
  }

  test('IPv4 multicast: each group, and each source, gets only its own', () => {
    const groups = ['239.0.0.21', '239.0.0.22', '192.0.2.1@232.0.0.21', '192.0.2.9@232.0.0.21'];
    const sent = [
      'udp://239.0.0.21:8600 --interface veth0 --ttl 2',
      'udp://232.0.0.21:8600 --interface 192.0.2.1',
      'udp://127.0.0.1:8600',
    ];
    expect(
      exchange(
        groups.map((group) => `udp://${group}:8600 --interface veth0`),
        sent,
      ),
    ).toEqual([['239.0.0.21:8600'], [], ['232.0.0.21:8600'], []]);
  });

  test('IPv6: unicast, multicast and source-specific', () => {
    const listeners = [
      'udp://[::1]:8601',
      'udp://[ff15::21]:8600 --interface veth0',
      'udp://[2001:db8::1]@[ff35::21]:8600 --interface veth0',
    ];
    const sent = [
      'udp://[::1]:8601',
      'udp://127.0.0.1:8601',
      'udp://[ff15::21]:8600 --interface veth0',
      'udp://[ff35::21]:8600 --interface veth0',
    ];
    expect(exchange(listeners, sent)).toEqual([['[::1]:8601'], ['[ff15::21]:8600'], ['[ff35::21]:8600']]);
  });
});
