/** That of IP, UDP and TCP (RFC 1071). Over bytes that hold a right one, it is 0. */
export function internetChecksum(bytes: Uint8Array, start: number, end: number, initial: number): number {
  let sum = initial;
  for (let index = start; index < end; index += 2)
    sum += (bytes[index] << 8) | (index + 1 < end ? bytes[index + 1] : 0);
  while (sum > 0xffff) sum = (sum % 0x10000) + Math.floor(sum / 0x10000);
  return ~sum & 0xffff;
}
