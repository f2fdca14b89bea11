/** From `start` to `end` of an expression's text. */
export interface Stretch {
  start: number;
  end: number;
}

/** What is wrong with a `--where` expression, and where. */
export class Mistake extends Error {
  constructor(
    readonly stretch: Stretch,
    message: string,
  ) {
    super(message);
  }
}
