/** Findings as the library gives them: the objects that parsing our JSON lines would make. */

import { Code } from '../base/code.js';
import { has } from '../base/numbers.js';
import { buildItems } from '../codec/items-builder.js';
import { BROKEN } from '../codec/scan/flags.js';
import type { FindingSink, RecordFinding } from '../records/findings.js';
import { FORMS } from '../records/forms.js';
import { damageLine, type Line, type RecordLine, recordLine } from '../records/line.js';
import { LINE_KEYS } from '../records/line-keys.js';

/** Gives a faster `recordLine` for whole records. The tests hold the two equal. */
function compileLineBuilder(): (record: RecordFinding) => RecordLine {
  const code = new Code().line('const line = {};');
  for (const { name, form, read } of LINE_KEYS) {
    const { spell } = FORMS[form];
    code.line(`const ${name}Raw = ${code.constant(`${name}Of`, name === 'items' ? buildItems : read)}(record);`);
    if (spell)
      code.line(
        `if (${code.constant('has', has)}(${name}Raw)) line.${name} = ${code.constant(form, spell)}(${name}Raw);`,
      );
    else code.line(`if (${name}Raw !== undefined) line.${name} = ${name}Raw;`);
  }
  return code.line('return line;').compile('buildLine', 'record');
}

const buildLine = compileLineBuilder();

export function sinkInto(lines: Line[]): FindingSink {
  return {
    record: (record) => lines.push(record.flags & BROKEN ? recordLine(record) : buildLine(record)),
    damage: (damage) => lines.push(damageLine(damage)),
  };
}
