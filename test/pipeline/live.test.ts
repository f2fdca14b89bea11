import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { statSync } from 'node:fs';
import { createServer } from 'node:net';
import { setTimeout } from 'node:timers/promises';
import { describe, expect, onTestFinished, test } from 'vitest';
import { Random } from '../../samples/random.js';
import { createOrigin } from '../../src/capture/payload.js';
import { Schedule } from '../../src/pipeline/schedule.js';
import { blocksOf } from '../support/analyse.js';
import { block, CAT023, join, record2 } from '../support/bytes.js';
import { cli, freePort, start } from '../support/cli.js';
import { chunked, frame, pcap } from '../support/packets.js';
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

async function send(url, payloads, pause = 0) {
  const socket = createSocket('udp4');
  for (const payload of payloads) {
    await new Promise((resolve) => socket.send(payload, Number(new URL(url).port), '127.0.0.1', resolve));
    if (pause > 0) await setTimeout(pause);
  }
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
    const recordedBytes = () => statSync(file('stalled.pcap')).size;
    let isDropping = false;
    listener.until('stderr', (text) => text.includes('dropping')).then(() => (isDropping = true));
    for (let sent = 0; sent < 5000 && !isDropping; sent++) {
      const before = recordedBytes();
      await send(listener.url, [large]);
      await expect.poll(recordedBytes, { interval: 1, timeout: 20_000 }).toBeGreaterThan(before);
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

  test("a slow sender's wrapping is learnt before anything is blamed", async () => {
    const listener = await listening('decode', '--limit', '3');
    // The pauses are the input here: each outlasts the 200 ms after which a datagram is usually judged.
    await send(
      listener.url,
      blocks.slice(0, 3).map((whole) => join('00000000', whole)),
      500,
    );
    expect((await listener.exit).lines.map(({ status }) => status)).toEqual(['ok', 'ok', 'ok']);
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

describe('tcp://', () => {
  async function serving(onClient) {
    const server = createServer(onClient);
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => server.close());
    return `tcp://127.0.0.1:${server.address().port}`;
  }

  test('a stream is read until the server closes, and can be recorded', async () => {
    const clients = [];
    const url = await serving((client) => clients.push(client));
    const run = start(['decode', url, '--record', file('tcp.pcap')]);
    await run.until('stderr', (text) => text.includes('listening'));
    await expect.poll(() => clients.length, { timeout: 20_000 }).toBe(1);
    const [client] = clients;
    const recordedBytes = () => statSync(file('tcp.pcap')).size;
    // Each part is read before the next is sent, so that blocks are split between reads.
    for (const part of chunked(join(blocks), 333)) {
      const before = recordedBytes();
      client.write(part);
      await expect.poll(recordedBytes, { interval: 1, timeout: 20_000 }).toBeGreaterThan(before);
    }
    client.end();
    const { status, lines, stderr } = await run.exit;
    expect([status, itemsOf(lines), lines[0].src]).toEqual([0, expected, url.slice(6)]);
    expect(stderr).toContain('the server closed the connection');
    expect(itemsOf(cli(['decode', file('tcp.pcap')]).lines)).toEqual(expected);
  });

  test('a record appears at once, and our own stop in mid-block is no damage', async () => {
    const run = start([
      'decode',
      await serving((client) => client.on('error', () => {}).write(join(blocks[0], blocks[1].subarray(0, 20)))),
    ]);
    await run.untilLines(1);
    run.child.kill('SIGINT');
    expect(await run.exit).toMatchObject({ status: 0, lines: [{ status: 'ok' }] });
  });

  test('a port on which nothing listens is named', async () => {
    expect(cli(['decode', `tcp://127.0.0.1:${await freePort()}`])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('nothing listens there'),
    });
  });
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
