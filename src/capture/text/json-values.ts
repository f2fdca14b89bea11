import { LIMITS } from '../limits.js';

/** What is wrong with the JSON at a line. */
export class JsonError extends Error {
  constructor(
    readonly line: number,
    reason: string,
  ) {
    super(reason);
  }
}

/** Finds the objects in lines of JSON: one a line, spread over lines as jq prints them, or in an array. */
export class JsonValues {
  private pending = '';
  private firstLine = 0;
  private depth = 0;
  private openArrayLine = 0;

  constructor(private readonly onValue: (value: unknown, line: number) => void) {}

  line(text: string | undefined, number: number): void {
    if (text === undefined || this.pending.length > LIMITS.lineCharacters) {
      throw new JsonError(
        this.depth > 0 ? this.firstLine : number,
        `a value is longer than the limit of ${LIMITS.lineCharacters} characters`,
      );
    }
    const whole = this.depth === 0 && text.startsWith('{') && text.endsWith('}') ? tryParse(text) : undefined;
    if (whole) this.onValue(whole, number);
    else this.scan(text, number);
  }

  end(): void {
    if (this.depth > 0) throw new JsonError(this.firstLine, 'the input ends inside the object that starts here');
    if (this.openArrayLine > 0)
      throw new JsonError(this.openArrayLine, 'the input ends inside the array that starts here');
  }

  private scan(text: string, number: number): void {
    let start = 0;
    for (let index = 0; index < text.length; index++) {
      const character = text[index];
      if (this.depth === 0 && character !== '{') this.betweenValues(text, index, number);
      else if (character === '"') index = endOfString(text, index, number);
      else if (character === '{' && this.depth++ === 0) [start, this.firstLine] = [index, number];
      else if (character === '}' && --this.depth === 0) this.finish(text.slice(start, index + 1));
    }
    if (this.depth > 0) this.pending += `${text.slice(start)}\n`;
  }

  private betweenValues(text: string, index: number, number: number): void {
    const character = text[index];
    if (character === '[' || character === ']') this.openArrayLine = character === '[' ? number : 0;
    // jq --seq starts each value with a record separator; old Windows tools end a file with Ctrl-Z.
    else if (!/[\s,]/.test(character) && character !== '\x1e' && character !== '\x1a') {
      throw new JsonError(number, `expected a JSON object, found ${JSON.stringify(text.slice(index, index + 20))}`);
    }
  }

  private finish(last: string): void {
    const source = this.pending + last;
    this.pending = '';
    let value: unknown;
    try {
      value = JSON.parse(source);
    } catch (error) {
      throw new JsonError(this.firstLine, `not valid JSON: ${(error as Error).message}`);
    }
    this.onValue(value, this.firstLine);
  }
}

function tryParse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function endOfString(text: string, opening: number, number: number): number {
  for (let index = opening + 1; index < text.length; index += text[index] === '\\' ? 2 : 1)
    if (text[index] === '"') return index;
  throw new JsonError(number, 'not valid JSON: the line ends inside a string');
}
