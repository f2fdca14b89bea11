import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { blocksOf } from '../support/analyse.js';
import { BIN, jsonLines, shell } from '../support/cli.js';
import { frame, pcap } from '../support/packets.js';
import { scratchFolder } from '../support/tools.js';

const file = scratchFolder();
const capture = file('capture.pcap', pcap(blocksOf(1).map((payload) => frame(payload))));

const UNSHARE = 'unshare --map-root-user --net';
const hasNamespace = shell(`${UNSHARE} ip link add veth0 type veth peer name veth1`).status === 0;
if (!hasNamespace)
  process.stderr.write('Skipped the multicast and IPv6 tests: a network namespace cannot be made here.\n');

describe.skipIf(!hasNamespace)('in a network namespace of its own', () => {
  /** Each listener gets the first record of each replay that reaches it. Gives how many each got. */
  function exchange(listeners, replays, setUp = '') {
    const program = `'${process.execPath}' '${BIN}'`;
    const script = [
      'set -e; ip link set lo up; ip link add veth0 type veth peer name veth1',
      'ip addr add 192.0.2.1/24 dev veth0; ip addr add 2001:db8::1/64 dev veth0 nodad; ip addr add 198.51.100.1/24 dev veth1',
      'ip link set veth0 up; ip link set veth1 up',
      setUp,
      ...listeners.map(
        (words, index) =>
          `rm -f err${index}; ${program} decode ${words} --duration 100 > out${index} 2> err${index} & pids="$pids $!"`,
      ),
      ...listeners.map((_, index) => `until [ -s err${index} ]; do sleep 0.05; done`),
      ...replays.map((words) => `${program} replay ${capture} ${words} --limit 1`),
      'sleep 0.5; kill -TERM $pids 2> /dev/null || true; wait',
    ];
    const { status, stderr } = shell(`${UNSHARE} bash ${file('exchange.sh', script.join('\n'))}`, { cwd: file('') });
    expect([status, stderr]).toEqual([0, expect.any(String)]);
    return listeners.map((_, index) => jsonLines(readFileSync(file(`out${index}`), 'utf8')).map(({ dst }) => dst));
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

  const complaints = (index) => readFileSync(file(`err${index}`), 'utf8');
  // A second LAN. What is sent on it comes back to this host's listeners there.
  const LAN_B =
    'ip link add lanB type veth peer name farB; ip addr add 203.0.113.1/24 dev lanB; ip link set lanB up; ip link set farB up';

  test("a dead LAN does not show the other LAN's records", () => {
    const listeners = [
      'udp://239.0.0.21:8600 --interface veth0',
      'udp://239.0.0.21:8600 --interface lanB',
      'udp://192.0.2.1@239.0.0.21:8600 --interface veth0',
    ];
    expect(exchange(listeners, ['udp://239.0.0.21:8600 --interface lanB'], LAN_B)).toEqual([
      [],
      ['239.0.0.21:8600'],
      [],
    ]);
    expect(complaints(0)).toContain('left out datagrams from the network of lanB');
    expect(complaints(2)).toContain('left out datagrams from other senders than 192.0.2.1');
  });

  test('where the sender does not settle it, there is a warning', () => {
    const listeners = ['veth0', 'lanB'].map((name) => `udp://239.0.0.21:8600 --interface ${name}`);
    exchange(listeners, ['udp://239.0.0.21:8600 --interface lanB'], LAN_B.replace('203.0.113.1', '192.0.2.2'));
    expect(complaints(0)).toContain('datagrams from 192.0.2.2 may have come in there and not on veth0');
  });

  test('replay sends to a broadcast address', () => {
    expect(exchange(['udp://0.0.0.0:8600'], ['udp://192.0.2.255:8600'])[0]).toContain('0.0.0.0:8600');
  });

  test('--interface gets a true message where it cannot work', () => {
    const setUp = `ip link add cut type veth peer name far; ip addr add 203.0.113.1/24 dev cut; ip link set cut up
      ip link add bare type veth peer name other; ip link set bare up; ip link set other up; sleep 1`;
    const group = 'udp://239.0.0.21:8600 --interface';
    exchange([`${group} cut`, `${group} bare`, `${group} eth9`, 'udp://192.0.2.1:8600 --interface veth0'], [], setUp);
    expect(complaints(0)).toContain('interface cut has no carrier');
    expect(complaints(1)).toMatch(/interface bare .*no IPv4 address/);
    expect(complaints(2)).toMatch(/no interface is called eth9; there are .*cut/);
    expect(complaints(3)).toContain('--interface has no effect');
  });
});
