/** Compiles definitions into functions that check bytes and fill a digest. */
import type { Compound, Extended, Field, Item, Member } from '../definitions/nodes.js';
import { DIGEST_KEY_BY_PATH, DIGEST_KEYS, type Digest } from '../digest.js';
import type { Layout } from '../editions.js';
import { bitsExpression } from '../expressions.js';
import { bitsOf, bytesOf, endsInFx, joinPath, presenceBit } from '../structure.js';
import { CALLSIGN_ALPHABET, ILLEGAL_CHARACTER, legalSteps, storableSteps } from '../values.js';
import {
  BROKEN,
  DOUBTFUL,
  EMPTY_CALLSIGN,
  EMPTY_EXTENT,
  EMPTY_INDICATOR,
  FLAG_BITS,
  INVALID,
  SPARE_BITS,
} from './flags.js';

/** Answers with a length and flags. The digest holds only if no TROUBLE flag is up. */
export type Scanner = (bytes: Uint8Array, start: number, limit: number, digest: Digest) => number;

export const GAVE_UP = -1;

const LEGAL_CHARACTERS = Uint8Array.from(CALLSIGN_ALPHABET, (character) => (character === ILLEGAL_CHARACTER ? 0 : 1));
const CLEAR = DIGEST_KEYS.map((key) => `d.${key}=NaN;`).join('');

export const clearDigest = new Function('d', CLEAR) as (digest: Digest) => void;

function compile(name: string, body: string): Scanner {
  const source = `const legal=characters;return (function ${name}(b,start,limit,d){let p=start,f=0,v=0,w=0;${body}return (p-start)<<${FLAG_BITS}|f})`;
  return new Function('characters', source)(LEGAL_CHARACTERS);
}

export function compileItem(item: Item): Scanner {
  return compile(item.name, new Compiler('limit', `return ${BROKEN};`, false).item(item, item.name));
}

/** One function for clean records that have only the `usual` items. For any other it answers GAVE_UP. */
export function compileUsualRecord({ record, mandatory }: Layout, usual: Compound['subfields']): Scanner {
  const compiler = new Compiler('limit', `return ${GAVE_UP};`, true);
  return compile('usualRecord', CLEAR + compiler.compound({ ...record, subfields: usual }, '', mandatory));
}

/** In the source, `f` gathers the flags, `d` is the digest, and `v` and `w` are scratch. */
class Compiler {
  /** `fail` is the statement for bytes that cannot be read on. If `givesUp`, it serves for any trouble. */
  constructor(
    private readonly limit: string,
    private readonly fail: string,
    private readonly givesUp: boolean,
  ) {}

  compound(compound: Compound, path: string, mandatory: readonly string[] = []): string {
    const [lastOctet] = presenceBit(compound, compound.subfields.length - 1);
    const octets = Array.from({ length: lastOctet + 1 }, (_, octet) => `i${path.replace(/\W/g, '')}${octet}`);
    const unused = octets.map((): number => (compound.hasFx ? 0xfe : 0xff));
    let subfields = '';
    compound.subfields.forEach((item, index) => {
      if (!item) return;
      const [octet, mask] = presenceBit(compound, index);
      unused[octet] &= ~mask;
      const otherwise = mandatory.includes(item.name) ? `else ${this.fail}` : '';
      const itemPath = joinPath(path, item.name);
      // What needs no look is stepped over without a branch. The next bounds test covers it.
      const isInert = item.kind === 'field' && !otherwise && !this.field(item, itemPath, 0);
      if (isInert) subfields += `p+=(${octets[octet]}>>${Math.log2(mask)}&1)*${item.bits / 8};`;
      else subfields += `if(${octets[octet]}&${mask}){${this.item(item, itemPath)}}${otherwise}\n`;
    });
    const indicator = octets.reduceRight(
      (rest, octet) => `${this.need(1)}v=${octet}=b[p++];${compound.hasFx ? `if(v&1){${rest}}` : ''}`,
      this.givesUp ? this.fail : `do{${this.need(1)}v=b[p++];if(v>1)${this.fail}}while(v)`,
    );
    const unknown = `if(${octets.map((octet, index) => `${octet}&${unused[index]}`).join('|')})${this.fail}`;
    return `let ${octets.map((octet) => `${octet}=0`)};${indicator}if(v===0)f|=${EMPTY_INDICATOR};${unknown}\n${subfields}${this.need(0)}`;
  }

  item(item: Item, path: string): string {
    return this.watch(`@${path}`, 'p') + this.itemBody(item, path);
  }

  private itemBody(item: Item, path: string): string {
    switch (item.kind) {
      case 'field':
        return `${this.need(item.bits / 8)}${this.field(item, path, 0)}p+=${item.bits / 8};`;
      case 'group':
        return this.fixed(item.members, path);
      case 'extended':
        return this.extended(item, path);
      case 'repetitive':
        return `${this.need(1)}let n=b[p++];if(n===0)${this.raise(INVALID)}for(;n>0;n--){${this.fixed(item.entry, `${path}[]`)}}`;
      case 'compound':
        return this.compound(item, path);
      case 'explicit': {
        const contents = item.contents ? `p++;${this.contents(item.contents, path)}` : '';
        return `${this.need(1)}const end=p+b[p];if(end===p||end>limit)${this.fail}if(end===p+1)${this.raise(INVALID)}${contents}p=end;`;
      }
    }
  }

  private contents(contents: Compound, path: string): string {
    const inner = new Compiler('end', this.givesUp ? this.fail : '{p=-1;break contents}', this.givesUp);
    return `contents:{${inner.compound(contents, path)}}if(p!==end)${this.raise(INVALID)}`;
  }

  private extended(item: Extended, path: string): string {
    const unknown = `${this.raise(INVALID)}do{${this.need(1)}}while(b[p++]&1);`;
    return item.extents.reduceRight((rest, extent, index) => {
      const empty = index > 0 ? `if(b[p-1]===0)f|=${EMPTY_EXTENT};` : '';
      return `${this.fixed(extent, path)}${empty}${endsInFx(extent) ? `if(b[p-1]&1){${rest}}` : ''}`;
    }, unknown);
  }

  private fixed(members: readonly Member[], path: string): string {
    return `${this.need(bytesOf(members))}${this.members(members, path, 0)}p+=${bytesOf(members)};`;
  }

  private members(members: readonly Member[], path: string, firstBit: number): string {
    let source = '';
    let bit = firstBit;
    for (const member of members) {
      if (member.kind === 'spare') source += `f|=(0-${bitsExpression(bit, member.bits)})>>31&${SPARE_BITS};`;
      else if (member.kind === 'group') source += this.members(member.members, `${path}.${member.name}`, bit);
      else source += this.field(member, `${path}.${member.name}`, bit);
      bit += bitsOf([member]);
    }
    return source;
  }

  private field({ bits, content }: Field, path: string, bit: number): string {
    if (content.kind === 'callsign') {
      const characters = ['v', 'w'].flatMap((half) => [18, 12, 6, 0].map((shift) => `legal[${half}>>${shift}&63]`));
      const check = `if((v|w)===0)f|=${EMPTY_CALLSIGN};else if(!(${characters.join('&')}))${this.raise(DOUBTFUL)}`;
      return `v=${bitsExpression(bit, 24)};w=${bitsExpression(bit + 24, 24)};${check}${this.watch(path, 'v*16777216+w')}`;
    }
    let check = '';
    let value = 'v';
    if (content.kind === 'quantity') {
      const [min, max] = legalSteps(bits, content);
      const [lowest, highest] = storableSteps(bits, content.signed);
      const notEscape = content.escape === undefined ? '' : `&&v!==${content.escape}`;
      if (min > lowest || max < highest) check = `if((v<${min}||v>${max})${notEscape})${this.raise(INVALID)}`;
      const [numerator, denominator] = content.lsb;
      // Only a power of two can be folded into one exact factor.
      value = Number.isInteger(Math.log2(denominator))
        ? `v*${numerator / denominator}`
        : `v*${numerator}/${denominator}`;
    } else if (content.kind === 'code') {
      const codes = Object.keys(content.meanings).map(Number);
      const mask = codes.reduce((all, code) => all | (1 << code), 0);
      if (codes.length < 2 ** bits) check = `if(v>31||!(${mask}>>v&1))${this.raise(DOUBTFUL)}`;
    }
    const use = check + this.watch(path, value);
    return use && `v=${bitsExpression(bit, bits, content.kind === 'quantity' && content.signed)};${use}`;
  }

  private raise(flag: number): string {
    return this.givesUp ? this.fail : `f|=${flag};`;
  }

  private need(bytes: number): string {
    return `if(p+${bytes}>${this.limit})${this.fail}`;
  }

  private watch(path: string, value: string): string {
    const key = DIGEST_KEY_BY_PATH.get(path);
    return key ? `d.${key}=${value};` : '';
  }
}
