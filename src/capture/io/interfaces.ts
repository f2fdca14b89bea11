/** What the system says of its network interfaces. Only Linux tells of those that are down, and of multicast groups. */

import { readFileSync } from 'node:fs';
import { networkInterfaces } from 'node:os';
import { hostText, parseAddress } from '../addresses.js';

export interface Interface {
  name: string;
  /** As the socket calls want it: for IPv4 one of its addresses, for IPv6 a zone. */
  selector: string;
  /** What stands after `%` in an IPv6 address. */
  zone: string;
}

/** The words of each line of a table in /proc/net; none on other systems. */
export function kernelTable(name: string): string[][] {
  try {
    return readFileSync(`/proc/net/${name}`, 'latin1')
      .split('\n')
      .map((row) => row.trim().split(/\s+/));
  } catch {
    return [];
  }
}

export function selectInterface(wanted: string, isIpv6: boolean): Interface {
  const parsed = parseAddress(wanted);
  const family = isIpv6 ? 'IPv6' : 'IPv4';
  const working = networkInterfaces();
  for (const [name, addresses = []] of Object.entries(working)) {
    const match = addresses.find(
      (entry) => entry.family === family && (name === wanted || (parsed && entry.address === hostText(parsed))),
    );
    if (!match) continue;
    // Windows knows an interface in a zone by its number, which its link-local address shows.
    const zone = process.platform === 'win32' ? String(addresses.find(({ scopeid }) => scopeid)?.scopeid ?? 0) : name;
    return { name, zone, selector: isIpv6 ? `::%${zone}` : match.address };
  }
  throw new Error(whyUnusable(wanted, family, Object.keys(working)));
}

/** Node lists only the interfaces that are up, with a carrier and an address. */
function whyUnusable(wanted: string, family: string, working: readonly string[]): string {
  const all = kernelTable('dev').flatMap(([first]) => /^(.+):/.exec(first)?.[1] ?? []);
  if (working.includes(wanted)) return `interface ${wanted} has no ${family} address, which is needed to use it`;
  if (all.includes(wanted)) {
    // An interface that is up keeps the routes of its address when the cable is pulled.
    const hasRoute = kernelTable('route').some(([name]) => name === wanted);
    const state = hasRoute ? 'has no carrier; check its cable' : `is down, or has no carrier or no ${family} address`;
    return `interface ${wanted} ${state} (see \`ip address show ${wanted}\`)`;
  }
  const names = (all.length > 0 ? all : working).join(', ');
  if (parseAddress(wanted))
    return `no interface that is up, with a carrier, has the ${family} address ${wanted}; there are ${names}`;
  return all.length > 0
    ? `no interface is called ${wanted}; there are ${names}`
    : `no interface that is up and has an address is called ${wanted}; there are ${names}`;
}

/** The interfaces on which any program has joined the group. */
export function interfacesInGroup(group: Uint8Array): string[] {
  if (group.length === 16) {
    const hex = Buffer.from(group).toString('hex');
    return kernelTable('igmp6').flatMap(([, name, address]) => (address === hex ? name : []));
  }
  const hex = Buffer.from(group).reverse().toString('hex').toUpperCase();
  let name = '';
  return kernelTable('igmp').flatMap(([first, second]) => {
    if (first === hex) return name;
    if (first.length < hex.length && second) name = second.replace(/:.*/, '');
    return [];
  });
}

/** The interfaces whose own subnet has this address. */
export function interfacesNear(address: Uint8Array): string[] {
  const isInside = (cidr: string | null): boolean => {
    const [text, bits] = cidr?.split('/') ?? [''];
    const own = parseAddress(text);
    return (
      own?.length === address.length &&
      own.every(
        (byte, index) => (byte ^ address[index]) >> Math.max(0, Math.min(8, 8 * (index + 1) - Number(bits))) === 0,
      )
    );
  };
  return Object.entries(networkInterfaces()).flatMap(([name, entries]) =>
    entries?.some(({ cidr }) => isInside(cidr)) ? name : [],
  );
}
