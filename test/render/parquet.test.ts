import { readFileSync } from 'node:fs';
import { DuckDBInstance } from '@duckdb/node-api';
import { expect, test } from 'vitest';
import { Random } from '../../samples/random.js';
import { join } from '../support/bytes.js';
import { cli } from '../support/cli.js';
import { randomBlocks } from '../support/properties.js';
import { valuesAt } from '../support/selection-properties.js';
import { scratchFolder } from '../support/tools.js';

const file = scratchFolder();
const database = await (await DuckDBInstance.create(':memory:', { autoinstall_known_extensions: 'false' })).connect();
const query = async (sql) => (await database.runAndReadAll(sql)).getRowObjectsJS();

function written(name, ...words) {
  expect(cli(['decode', ...words, '-o', file(name)]).status).toBe(0);
  return `'${file(name)}'`;
}

test('columns have their types', async () => {
  const table = written('types.parquet', 'samples/traffic.pcap');
  const types = Object.fromEntries(
    (await query(`describe from ${table}`)).map((row) => [row.column_name, row.column_type]),
  );
  expect(types).toMatchObject({
    address: 'VARCHAR',
    squawk: 'VARCHAR',
    time: 'TIMESTAMP WITH TIME ZONE',
    offset: 'BIGINT',
    lat: 'DOUBLE',
    'I090.NACP': 'INTEGER',
  });
  const pcap = readFileSync('samples/traffic.pcap');
  expect(await query(`select epoch_us(time) as microseconds from ${table} limit 1`)).toEqual([
    { microseconds: BigInt(pcap.readUint32LE(24) * 1e6 + pcap.readUint32LE(28)) },
  ]);
});

test.each(['0.26', '2.1', '2.7'])('DuckDB reads every value of the JSON lines, in edition %s', async (edition) => {
  const random = new Random(14);
  const blocks = Array.from({ length: 12 }, () => randomBlocks(random, edition, '1.5')).flat();
  const words = [file(`${edition}.ast`, join(blocks.slice(0, 9), 'ffffff', blocks.slice(9))), '--edition', edition];
  const rows = await query(`from ${written('random.parquet', ...words)}`);
  const { lines } = cli(['decode', ...words, '--where', 'status']);
  const leaves = (value, path) =>
    typeof value === 'object'
      ? Object.entries(value).flatMap(([key, inner]) => leaves(inner, Array.isArray(value) ? path : [...path, key]))
      : path.join('.');
  expect(rows.length).toBe(lines.length);
  for (const [index, line] of lines.entries()) {
    const { items = {}, problems, ...keys } = line;
    const names = [...Object.keys(keys), ...leaves(items, [])];
    const { source: _source, utc: _utc, flags: _flags, problems: problemText, ...row } = rows[index];
    const found = Object.entries(row).flatMap(([name, value]) =>
      value === null ? [] : [[name, [typeof value === 'bigint' ? Number(value) : value].flat()]],
    );
    expect(Object.fromEntries(found)).toEqual(Object.fromEntries(names.map((name) => [name, valuesAt(line, name)])));
    expect(JSON.parse(problemText) ?? undefined).toEqual(problems);
  }
});

test("the manual's query runs", async () => {
  written('manual-traffic.parquet', 'samples/traffic.pcap');
  const [, sql] = /```sql\n(.*?)```/s.exec(readFileSync('docs/recipes.md', 'utf8'));
  expect((await query(sql.replace('*.parquet', file('manual-*.parquet')))).map(({ nacp }) => nacp)).toEqual([
    8, 8, 8, 8, 8,
  ]);
});

test('a long input is written in several row groups', async () => {
  const table = written('long.parquet', file('long.ast', join(Array(100).fill(readFileSync('samples/traffic.ast')))));
  const [{ groups }] = await query(`select count(distinct row_group_id) as groups from parquet_metadata(${table})`);
  expect(groups).toBeGreaterThan(1n);
  expect(await query(`select count(*) as lines, count(distinct "offset") as places from ${table}`)).toEqual([
    { lines: 50_000n, places: 50_000n },
  ]);
});

test('an item is JSON, and the metadata names the filters, also of a file with no rows', async () => {
  const one = written('one.parquet', 'samples/traffic.ast', '--fields', 'I010', '--limit', '1');
  expect(await query(`from ${one}`)).toEqual([{ I010: '{"SAC":0,"SIC":1}' }]);
  const none = written('none.parquet', 'samples/traffic.ast', '--squawk', '7500');
  expect(await query(`from ${none}`)).toEqual([]);
  const [{ text }] = await query(`select decode(value) as text from parquet_kv_metadata(${none})`);
  expect(JSON.parse(text)).toMatchObject({ filters: ['--squawk 7500'], selected: 0 });
});
