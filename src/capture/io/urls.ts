import { type Endpoint, hostText, isMulticast, parseAddress, parseEndpoint } from '../addresses.js';
import { InputError } from '../errors.js';

export function isUdp(input: string): boolean {
  return /^udp:\/\//i.test(input);
}

export function isLive(input: string): boolean {
  return /^(udp|tcp):\/\//i.test(input);
}

export interface SocketAddress extends Endpoint {
  url: string;
  /** For source-specific multicast. */
  source: Uint8Array | undefined;
  /** The interface after `%` in an IPv6 address. */
  zone: string | undefined;
}

/** Reads `tcp://ADDRESS:PORT`, `udp://ADDRESS:PORT` or `udp://SOURCE@GROUP:PORT`. ADDRESS may be a host name. */
export async function resolveUrl(url: string): Promise<SocketAddress> {
  const [, sender, host = '', port] = /^(?:udp|tcp):\/\/(?:([^@]*)@)?(.*):(\d+)\/?$/i.exec(url) ?? [];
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
    const example = /^tcp/i.test(url) ? 'tcp://192.0.2.1:30006' : 'udp://239.0.0.21:8600 or udp://[::1]:8600';
    throw new InputError(`${url}: expected an address and a port, as in ${example}`);
  }
  const source = sender ? parseAddress(sender) : undefined;
  if (sender && (source?.length !== endpoint.address.length || !isMulticast(endpoint.address))) {
    throw new InputError(`${url}: expected a sender before a multicast group, as in udp://192.0.2.1@232.0.0.21:8600`);
  }
  return { ...endpoint, url, source, zone: /%(.*)\]/.exec(host)?.[1] };
}

/** As the socket calls want it. */
export function hostOf({ address, zone }: SocketAddress): string {
  return `${hostText(address)}${zone ? `%${zone}` : ''}`;
}
