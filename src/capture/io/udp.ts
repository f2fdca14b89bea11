/** UDP sockets, for listening and for sending. */

import { createSocket, type Socket } from 'node:dgram';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { networkInterfaces } from 'node:os';
import { addressText, type Endpoint, isMulticast, parseAddress, parseEndpoint } from '../addresses.js';
import { InputError, reasonOf } from '../errors.js';

/** The kernel grants at most `net.core.rmem_max` of this. */
const RECEIVE_BUFFER_BYTES = 32 * 1024 * 1024;

export interface UdpAddress extends Endpoint {
  url: string;
  /** For source-specific multicast. */
  source: Uint8Array | undefined;
  /** The interface after `%` in an IPv6 address. */
  zone: string | undefined;
}

/** Reads `udp://ADDRESS:PORT` or `udp://SOURCE@GROUP:PORT`. ADDRESS may be a host name. */
export async function resolveUdpUrl(url: string): Promise<UdpAddress> {
  const [, sender, host = '', port] = /^udp:\/\/(?:([^@]*)@)?(.*):(\d+)\/?$/i.exec(url) ?? [];
  let endpoint = parseEndpoint(`${host}:${port}`);
  if (!endpoint && /^[a-z][\w.-]*$/i.test(host) && Number(port) < 65536) {
    const { lookup } = await import('node:dns/promises');
    const found = await lookup(host, { all: true }).catch(() => []);
    const chosen = found.find(({ family }) => family === 4) ?? found[0];
    const address = chosen && parseAddress(chosen.address);
    if (!address) throw new InputError(`${url}: the host name is not known`);
    endpoint = { address, port: Number(port) };
  }
  if (!endpoint || endpoint.port === 0) {
    throw new InputError(`${url}: expected an address and a port, as in udp://239.0.0.21:8600 or udp://[::1]:8600`);
  }
  const source = sender ? parseAddress(sender) : undefined;
  if (sender && (source?.length !== endpoint.address.length || !isMulticast(endpoint.address))) {
    throw new InputError(`${url}: expected a sender before a multicast group, as in udp://192.0.2.1@232.0.0.21:8600`);
  }
  return { ...endpoint, url, source, zone: /%(.*)\]/.exec(host)?.[1] };
}

/** The interface as the socket calls want it: for IPv4 one of its addresses, for IPv6 its name as a zone. */
function selectInterface(wanted: string, isIpv6: boolean): { selector: string; name: string } {
  const parsed = parseAddress(wanted);
  for (const [name, addresses = []] of Object.entries(networkInterfaces())) {
    const match = addresses.find(
      ({ address, family }) =>
        family === (isIpv6 ? 'IPv6' : 'IPv4') && (name === wanted || (parsed && address === addressText(parsed))),
    );
    if (!match) continue;
    // Windows knows an interface in a zone by its number, which its link-local address shows.
    const zone = process.platform === 'win32' ? String(addresses.find(({ scopeid }) => scopeid)?.scopeid ?? 0) : name;
    return { selector: isIpv6 ? `::%${zone}` : match.address, name: zone };
  }
  const names = Object.keys(networkInterfaces()).join(', ');
  throw new Error(`no interface is called ${wanted} or has that IPv${isIpv6 ? 6 : 4} address; there are ${names}`);
}

async function open(
  target: UdpAddress,
  reuseAddr: boolean,
  prepare: (socket: Socket, isIpv6: boolean) => Promise<void>,
): Promise<Socket> {
  const isIpv6 = target.address.length === 16;
  const socket = createSocket({ type: isIpv6 ? 'udp6' : 'udp4', ipv6Only: isIpv6, reuseAddr });
  try {
    await prepare(socket, isIpv6);
    return socket;
  } catch (error) {
    socket.close();
    throw new InputError(`${target.url}: ${reasonOf(error)}`);
  }
}

/** Binds that one address and port. A group is bound too, so that no other traffic to the port comes in. */
export function listen(target: UdpAddress, interfaceName: string | undefined): Promise<Socket> {
  const isGroup = isMulticast(target.address);
  return open(target, isGroup, async (socket, isIpv6) => {
    const wanted = interfaceName ?? target.zone;
    const chosen = wanted !== undefined && (isGroup || target.zone) ? selectInterface(wanted, isIpv6) : undefined;
    const host = addressText(target.address);
    // Windows cannot bind a group.
    const bound =
      isGroup && process.platform === 'win32' ? undefined : isIpv6 && chosen ? `${host}%${chosen.name}` : host;
    await once(socket.bind(target.port, bound), 'listening');
    for (let bytes = RECEIVE_BUFFER_BYTES; bytes > socket.getRecvBufferSize(); bytes /= 2) {
      try {
        socket.setRecvBufferSize(bytes);
        break;
      } catch {
        // Linux grants what it can; other systems refuse, and are asked for half.
      }
    }
    if (target.source) socket.addSourceSpecificMembership(addressText(target.source), host, chosen?.selector);
    else if (isGroup) socket.addMembership(host, chosen?.selector);
  });
}

export function openSender(
  target: UdpAddress,
  interfaceName: string | undefined,
  ttl: number | undefined,
): Promise<Socket> {
  return open(target, false, async (socket, isIpv6) => {
    const wanted = interfaceName ?? target.zone;
    const chosen = wanted === undefined ? undefined : selectInterface(wanted, isIpv6);
    const isGroup = isMulticast(target.address);
    await once(socket.bind(0, chosen && !isGroup && !isIpv6 ? chosen.selector : undefined), 'listening');
    // macOS sends no datagram that is larger than the send buffer, which is 9 KiB at first.
    if (socket.getSendBufferSize() < 0x10000) socket.setSendBufferSize(0x10000);
    if (isGroup && chosen) socket.setMulticastInterface(chosen.selector);
    if (ttl !== undefined) socket[isGroup ? 'setMulticastTTL' : 'setTTL'](ttl);
  });
}

/** Datagrams that the kernel dropped because the socket's buffer was full. Only Linux tells. */
export function kernelDrops({ address, port }: Endpoint): number {
  const swapped = Buffer.from(address).swap32().toString('hex');
  const local = `${swapped}:${port.toString(16).padStart(4, '0')}`.toUpperCase();
  try {
    const rows = readFileSync(`/proc/net/udp${address.length === 16 ? '6' : ''}`, 'latin1').split('\n');
    const mine = rows.map((row) => row.trim().split(/\s+/)).filter((columns) => columns[1] === local);
    // With several listeners on a group, the rows cannot be told apart.
    return mine.length === 1 ? Number(mine[0].at(-1)) : 0;
  } catch {
    return 0;
  }
}
