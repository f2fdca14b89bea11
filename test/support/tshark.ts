import { execFileSync } from 'node:child_process';

export function tshark(file, ...words) {
  return execFileSync('tshark', ['-r', file, ...words], {
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
    stdio: ['ignore', 'pipe', 'ignore'],
  });
}

/** tshark's leaf fields for each packet, as [path, text] in the order of the bytes. */
function tsharkFields(file, edition) {
  const pdml = tshark(file, '-o', `asterix.i021_version:Version ${edition}`, '-T', 'pdml', '-J', 'asterix');
  return pdml
    .split('<packet>')
    .slice(1)
    .map((packet) =>
      [...packet.matchAll(/<field name="asterix\.021_V\d_\d+_(\w+)"[^>]* show="([^"]*)"[^>]*\/>/g)]
        .map(([, name, text]) => [`I${name.replace(/_VALUE$/, '').replaceAll('_', '.')}`, text])
        .filter(([path, text]) => path !== 'IRE' && path !== 'ISP' && (text !== '' || path === 'I170')),
    );
}

function flatten(value, path) {
  if (Array.isArray(value)) return value.flatMap((entry) => flatten(entry, path));
  // Where tshark has one number, we have the parts that the specification names.
  if (path === 'I250')
    return [[path, BigInt(`0x${value.BDSDATA}${value.BDS1.toString(16)}${value.BDS2.toString(16)}`)]];
  if (path === 'I040.TBC' || path === 'I040.MBC') return [[path, 64 * value.EP + value.VAL]];
  if (path === 'I150')
    return [
      ['I150.IM', value.IM],
      ['I150.AS', Math.round(value.AS * (value.IM ? 1000 : 2 ** 14))],
    ];
  if (typeof value !== 'object') return [[path, value]];
  return Object.entries(value).flatMap(([name, inner]) =>
    !path && (name === 'RE' || name === 'SP') ? [] : flatten(inner, path ? `${path}.${name}` : name),
  );
}

function agrees(path, ours, theirs) {
  if (path === 'I250') return ours === BigInt(theirs);
  if (path === 'I170') return ours.replaceAll('?', ' ').trimEnd() === theirs.trimEnd();
  if (path === 'I080') return Number.parseInt(ours, 16) === Number(theirs);
  if (path === 'I070.MODE3A') return Number.parseInt(ours, 8) === Number(theirs);
  // The specification has PA unsigned; tshark has it signed.
  if (path === 'I090.PA') return ours === (Number(theirs) & 15);
  return Math.abs(ours - Number(theirs)) <= 6e-11 + Math.abs(ours) * 1e-14;
}

/** Compares our lines for a capture with tshark's reading of it, field by field. */
export function compareWithTshark(file, edition, lines) {
  const packets = tsharkFields(file, edition);
  const ours = packets.map(() => []);
  for (const line of lines) ours[line.packet - 1].push(...flatten(line.items, ''));
  const [paths, differences] = [new Set(), []];
  let fields = 0;
  packets.forEach((theirs, packet) => {
    for (let index = 0; index < Math.max(theirs.length, ours[packet].length); index++, fields++) {
      const [[path, value] = [], [theirPath, text] = []] = [ours[packet][index], theirs[index]];
      paths.add(path);
      if (path === theirPath && agrees(path, value, text)) continue;
      differences.push(`packet ${packet + 1}: ${path} ${value}, tshark ${theirPath} ${text}`);
      if (path !== theirPath) break;
    }
  });
  return { fields, paths, differences };
}
