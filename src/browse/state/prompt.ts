import { clamp } from '../../base/numbers.js';
import type { Stretch } from '../../select/where/mistake.js';

/** Why an answer was not taken, and which part of it is wrong. */
export interface Objection {
  message: string;
  stretch?: Stretch;
}

export interface Question {
  label: string;
  /** What to type, for the line below it. */
  hint: string;
  /** Earlier answers, the latest last. A new one is added to it. */
  history?: string[];
  /** The first key that is typed is the answer. */
  takesOneKey?: boolean;
  /** Acts on the answer, or objects to it. */
  take(answer: string): Objection | undefined;
}

/** A line that is being typed, in answer to a question. */
export class Prompt {
  /** The text on either side of the caret. */
  before = '';
  after = '';
  objection: Objection | undefined;
  /** How far back in the history the text is from. */
  private stepsBack = 0;

  constructor(readonly question: Question) {}

  get text(): string {
    return this.before + this.after;
  }

  /** Says whether the prompt is done with. */
  press(key: string): boolean {
    if (key === 'ESCAPE') return true;
    if (this.question.takesOneKey) return !this.question.take(key);
    if (key === 'ENTER') return this.submit();
    const { text } = this;
    this.edit(key);
    if (this.text !== text) this.objection = undefined;
    return false;
  }

  private submit(): boolean {
    const { text, question } = this;
    this.objection = question.take(text);
    if (!this.objection) remember(question.history ?? [], text);
    return !this.objection;
  }

  private edit(key: string): void {
    const { before, after, text } = this;
    const [last = ''] = /.$/su.exec(before) ?? [];
    const [next = ''] = after;
    const withoutLast = before.slice(0, before.length - last.length);
    const edits: Record<string, [before: string, after: string]> = {
      LEFT: [withoutLast, last + after],
      RIGHT: [before + next, after.slice(next.length)],
      HOME: ['', text],
      CTRL_A: ['', text],
      END: [text, ''],
      CTRL_E: [text, ''],
      BACKSPACE: [withoutLast, after],
      DELETE: [before, after.slice(next.length)],
      CTRL_U: ['', after],
      CTRL_K: [before, ''],
      CTRL_W: [before.slice(0, before.trimEnd().lastIndexOf(' ') + 1), after],
    };
    if (key === 'UP' || key === 'DOWN') this.recall(key === 'UP' ? 1 : -1);
    else if ([...key].length === 1) this.before += key;
    else [this.before, this.after] = edits[key] ?? [before, after];
  }

  private recall(steps: number): void {
    const { history = [] } = this.question;
    const stepsBack = clamp(this.stepsBack + steps, 0, history.length);
    if (stepsBack !== this.stepsBack) [this.before, this.after] = [history[history.length - stepsBack] ?? '', ''];
    this.stepsBack = stepsBack;
  }
}

export function remember(history: string[], answer: string): void {
  if (answer.trim() !== '' && answer !== history.at(-1)) history.push(answer);
}
