declare module 'saxen' {
  type Decode = (text: string) => string;

  export class Parser {
    on(
      event: 'openTag',
      handler: (tag: string, attributes: () => Record<string, string | undefined>, decode: Decode) => void,
    ): void;
    on(
      event: 'text' | 'cdata' | 'closeTag' | 'error',
      handler: (value: string, decode: Decode) => unknown,
    ): void;
    parse(xml: string): void;
    stop(): void;
  }
}
