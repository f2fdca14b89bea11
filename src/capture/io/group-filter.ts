import { remembered } from '../../base/remembered.js';
import { hostText, isMulticast, parseAddress } from '../addresses.js';
import type { SkipReason } from '../tally.js';
import { interfacesInGroup, interfacesNear, selectInterface } from './interfaces.js';
import type { SocketAddress } from './urls.js';

/** Who else has joined a group is looked up this often. */
const REFRESH_MS = 500;
const MAX_SENDERS = 4096;

/**
 * On Linux, a socket gets a group's datagrams from every interface on which any program has joined it, and then from
 * any sender. Node can neither turn that off nor tell where a datagram came in, so the sender's address must tell.
 */
export class GroupFilter {
  private readonly joinedOn: string | undefined;
  private others: string[] = [];
  private nextRefresh = 0;
  private readonly interfacesNearSender = remembered((sender: string) => this.lookUp(sender), MAX_SENDERS);

  /** `warn` is told when datagrams cannot be told apart. */
  constructor(
    private readonly target: SocketAddress,
    interfaceName: string | undefined,
    private readonly warn: (text: string) => void,
  ) {
    const wanted = isMulticast(target.address) ? (interfaceName ?? target.zone) : undefined;
    this.joinedOn = wanted === undefined ? undefined : selectInterface(wanted, target.address.length === 16).name;
  }

  /** Why a datagram from this sender is not what was asked for, if it is not. */
  reasonToSkip(sender: string): SkipReason | undefined {
    const { source } = this.target;
    if (source && sender.replace(/%.*/, '') !== hostText(source))
      return { text: `from other senders than ${hostText(source)}`, kind: 'unwanted' };
    if (this.joinedOn === undefined) return undefined;

    const near = this.interfacesNearSender(sender);
    if (performance.now() >= this.nextRefresh) this.refresh();
    const elsewhere = near.filter((name) => this.others.includes(name));
    if (this.others.length === 0 || (near.includes(this.joinedOn) && elsewhere.length === 0)) return undefined;
    if (elsewhere.length > 0 && !near.includes(this.joinedOn))
      return {
        text: `from the network of ${elsewhere[0]}, on which another program has joined the group`,
        kind: 'unwanted',
      };
    this.warn(
      `another program has joined ${hostText(this.target.address)} on ${this.others.join(' and ')}, so datagrams from ${sender} may have come in there and not on ${this.joinedOn}; capture with \`tcpdump -i ${this.joinedOn} -w -\` to be sure`,
    );
    return undefined;
  }

  private lookUp(sender: string): string[] {
    // A new sender may be the first sign that someone has joined elsewhere.
    this.nextRefresh = 0;
    // A link-local sender comes with its interface.
    const zone = /%(.*)/.exec(sender)?.[1];
    return zone ? [zone] : interfacesNear(parseAddress(sender) ?? new Uint8Array(0));
  }

  private refresh(): void {
    this.others = interfacesInGroup(this.target.address).filter((name) => name !== this.joinedOn);
    this.nextRefresh = performance.now() + REFRESH_MS;
  }
}
