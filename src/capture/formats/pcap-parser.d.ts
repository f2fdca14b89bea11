declare module 'pcap-parser' {
  export interface GlobalHeader {
    snapshotLength: number;
    linkLayerType: number;
  }

  /** The part of a readable stream that the parser uses. */
  export interface Source {
    pause(): void;
    resume(): void;
    on(event: string, listener: (data: Buffer) => void): void;
  }

  export interface Parser {
    on(event: 'globalHeader', listener: (header: GlobalHeader) => void): void;
  }

  const pcapParser: { parse(source: Source): Parser };
  export default pcapParser;
}
