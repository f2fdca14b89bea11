/** A user's program. .ci/check-package compiles it against the installed package, with no other types. */
import { check, decode, type Line } from 'asterix021';
import { encode } from 'asterix021/codec';

const lines: Line[] = decode(new TextEncoder().encode('15000dc1112014db0034618330'));
const [line] = lines;
const { errors }: { errors: number } = await check(encode(lines));
if (line.type === 'record' && line.edition === '2.7' && errors === 0) {
  const address: string | undefined = line.items.I080;
  const nic: number | undefined = line.items.I090?.NUCPNIC;
  const latitude: number | undefined = line.items.I131?.LAT;
  const pressure: number | undefined = typeof line.items.RE === 'object' ? line.items.RE.BPS?.BPS : undefined;
  // @ts-expect-error A field that no edition has.
  const unknown = line.items.I130?.ALT;
  // @ts-expect-error A flight level is a number.
  const level: string | undefined = line.items.I145;
  console.log(`${address} ${nic} ${latitude ?? pressure ?? unknown ?? level ?? encode(lines).length}`);
}
