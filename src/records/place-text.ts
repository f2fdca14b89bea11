import { printable } from '../base/printable.js';

/** Where something is, as far as the input has such places. */
export function placeText(place: {
  file?: string;
  packet?: number;
  line?: number;
  block?: number;
  offset?: number;
}): string {
  const { file, packet, line, block, offset } = place;
  const text = `${file ? `, ${printable(file)}` : ''}${line ? `, line ${line}` : ''}${packet ? `, packet ${packet}` : ''}${block ? `, block ${block}` : ''}`;
  return (offset === undefined ? text : `${text}, offset ${offset}`).slice(2);
}
