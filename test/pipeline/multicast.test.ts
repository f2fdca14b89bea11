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
  const WAITING = `
    wait_for() { for _ in $(seq 600); do "$@" && return; sleep 0.05; done; echo "waited in vain for: $*" >&2; return 1; }
    link_shows() { ip link show "$1" | grep -q "$2"; }
    sockets_are_read() { awk 'FNR > 1 && $5 !~ /:0+$/ { exit 1 }' /proc/net/udp /proc/net/udp6; }`;

  /**
   * Each listener gets the first record of each replay that reaches it. Gives where those of each were sent to.
   * Once the listeners in `reached` have printed, the system has handed the datagrams to every socket that gets them.
   */
  function exchange(listeners, replays, { reached = [], setUp = '' }) {
    const program = `'${process.execPath}' '${BIN}'`;
    const script = [
      WAITING,
      'set -e; ip link set lo up; ip link add veth0 type veth peer name veth1',
      'ip addr add 192.0.2.1/24 dev veth0; ip addr add 2001:db8::1/64 dev veth0 nodad; ip addr add 198.51.100.1/24 dev veth1',
      'ip link set veth0 up; ip link set veth1 up',
      'wait_for link_shows veth0 "state UP"',
      "trap 'kill -TERM $pids 2> /dev/null || true; wait' EXIT",
      setUp,
      ...listeners.map(
        (words, index) =>
          `rm -f out${index} err${index}; ${program} decode ${words} --duration 100 > out${index} 2> err${index} & pids="$pids $!"`,
      ),
      ...listeners.map((_, index) => `wait_for test -s err${index}`),
      ...replays.map((words) => `${program} replay ${capture} ${words} --limit 1`),
      ...reached.map((index) => `wait_for test -s out${index}`),
      'wait_for sockets_are_read',
    ];
    const { status, stderr } = shell(`${UNSHARE} bash ${file('exchange.sh', script.join('\n'))}`, { cwd: file('') });
    expect(status, stderr).toBe(0);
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
        { reached: [0, 2] },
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
    expect(exchange(listeners, sent, { reached: [0, 1, 2] })).toEqual([
      ['[::1]:8601'],
      ['[ff15::21]:8600'],
      ['[ff35::21]:8600'],
    ]);
  });

  const complaints = (index) => readFileSync(file(`err${index}`), 'utf8');
  // A second LAN. What is sent on it comes back to this host's listeners there.
  const LAN_B =
    'ip link add lanB type veth peer name farB; ip addr add 203.0.113.1/24 dev lanB; ip link set lanB up; ip link set farB up; wait_for link_shows lanB "state UP"';

  test("a dead LAN does not show the other LAN's records", () => {
    const listeners = [
      'udp://239.0.0.21:8600 --interface veth0',
      'udp://239.0.0.21:8600 --interface lanB',
      'udp://192.0.2.1@239.0.0.21:8600 --interface veth0',
    ];
    expect(exchange(listeners, ['udp://239.0.0.21:8600 --interface lanB'], { reached: [1], setUp: LAN_B })).toEqual([
      [],
      ['239.0.0.21:8600'],
      [],
    ]);
    expect(complaints(0)).toContain('left out datagrams from the network of lanB');
    expect(complaints(2)).toContain('left out datagrams from other senders than 192.0.2.1');
  });

  test('where the sender does not settle it, there is a warning', () => {
    const listeners = ['veth0', 'lanB'].map((name) => `udp://239.0.0.21:8600 --interface ${name}`);
    exchange(listeners, ['udp://239.0.0.21:8600 --interface lanB'], {
      reached: [0],
      setUp: LAN_B.replace('203.0.113.1', '192.0.2.2'),
    });
    expect(complaints(0)).toContain('datagrams from 192.0.2.2 may have come in there and not on veth0');
  });

  test('replay sends to a broadcast address', () => {
    expect(exchange(['udp://0.0.0.0:8600'], ['udp://192.0.2.255:8600'], { reached: [0] })[0]).toContain('0.0.0.0:8600');
  });

  test('--interface gets a true message where it cannot work', () => {
    const setUp = `ip link add cut type veth peer name far; ip addr add 203.0.113.1/24 dev cut; ip link set cut up
      ip link add bare type veth peer name other; ip link set bare up; ip link set other up
      wait_for link_shows cut 'NO-CARRIER'; wait_for link_shows bare 'state UP'`;
    const group = 'udp://239.0.0.21:8600 --interface';
    exchange([`${group} cut`, `${group} bare`, `${group} eth9`, 'udp://192.0.2.1:8600 --interface veth0'], [], {
      setUp,
    });
    expect(complaints(0)).toContain('interface cut has no carrier');
    expect(complaints(1)).toMatch(/interface bare .*no IPv4 address/);
    expect(complaints(2)).toMatch(/no interface is called eth9; there are .*cut/);
    expect(complaints(3)).toContain('--interface has no effect');
  });
});
