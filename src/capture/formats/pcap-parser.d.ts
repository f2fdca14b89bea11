declare module 'pcap-parser' {
  export interface GlobalHeader {
    linkLayerType: number;
  }

  export interface PacketHeader {
    timestampSeconds: number;
    timestampMicroseconds: number;
    capturedLength: number;
    originalLength: number;
  }

  export interface Source {
    pause(): void;
    resume(): void;
    on(event: string, listener: (data: unknown) => void): void;
  }

  export interface Parser {
    /** What it has not parsed yet. */
    buffer: unknown;
    endianness: string;
    on(event: 'globalHeader', listener: (header: GlobalHeader) => void): void;
    on(event: 'packet', listener: (packet: { header: PacketHeader; data: unknown }) => void): void;
  }

  const pcapParser: { parse(source: Source): Parser };
  export default pcapParser;
}
