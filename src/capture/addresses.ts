/** Network addresses as bytes and as text. */
import { uint16 } from './payload.js';

/** IPv4, IPv6 (in the short form of RFC 5952) or, for any other length, a hardware address. */
export function hostText(address: Uint8Array): string {
  if (address.length === 4) return address.join('.');
  if (address.length !== 16) return Array.from(address, (byte) => byte.toString(16).padStart(2, '0')).join(':');
  const groups = Array.from({ length: 8 }, (_, group) => uint16(address, 2 * group).toString(16));
  return new URL(`http://[${groups.join(':')}]`).hostname.slice(1, -1);
}

export function endpointText(address: Uint8Array, port: number | undefined): string {
  const host = hostText(address);
  if (port === undefined) return host;
  return address.length === 16 ? `[${host}]:${port}` : `${host}:${port}`;
}

/** The bytes of an IPv4 or IPv6 address. Brackets and a zone are allowed. */
export function parseAddress(text: string): Uint8Array | undefined {
  if (/^\d{1,3}(\.\d{1,3}){3}$/.test(text)) {
    const parts = text.split('.').map(Number);
    return parts.every((part) => part < 256) ? Uint8Array.from(parts) : undefined;
  }
  const url = `http://[${text.replace(/^\[|\]$/g, '').replace(/%.*/, '')}]`;
  if (!/^[\da-f:.[\]]+(%.*)?$/i.test(text) || !URL.canParse(url)) return undefined;
  const [head, tail = []] = new URL(url).hostname
    .slice(1, -1)
    .split('::')
    .map((half) => half.split(':').filter(Boolean));
  const groups = [...head, ...Array<string>(8 - head.length - tail.length).fill('0'), ...tail];
  return Uint8Array.from(
    groups.map((group) => Number.parseInt(group, 16)).flatMap((group) => [group >> 8, group & 0xff]),
  );
}

export interface Endpoint {
  address: Uint8Array;
  port: number;
}

/** Reads `192.0.2.1:5000` or `[2001:db8::1]:5000`. */
export function parseEndpoint(text: string): Endpoint | undefined {
  const [, host, port] = /^(\[.*\]|[^:]*):(\d{1,5})$/.exec(text) ?? [];
  const address = host === undefined ? undefined : parseAddress(host);
  return address && Number(port) < 65536 ? { address, port: Number(port) } : undefined;
}

export function isMulticast(address: Uint8Array): boolean {
  return address.length === 4 ? address[0] >> 4 === 0xe : address[0] === 0xff;
}
