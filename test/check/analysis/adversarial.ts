import type { Database } from '../../support/databases/database.ts';

/** Two tables whose keys partly match, with NULLs, zeros, empty strings and extremes, and one without rows. */
export function adversarialSchema({ types, adapter, can }: Database): string[] {
  const [high, low] = can.infinity
    ? adapter === 'pg'
      ? ["'infinity'", "'-infinity'"]
      : ['9e999', '-9e999']
    : ['1e100', '-1e100'];
  const bytes = (hex: string) => (adapter === 'pg' ? `'\\x${hex}'` : `x'${hex}'`);
  const [most, least] =
    adapter === 'sqlite' ? ['9223372036854775807', '-9223372036854775808'] : ['30000', '-7'];
  const columns = `id integer primary key, i integer not null, j integer, d decimal(10, 2) not null, r ${types.float} not null,
    s ${types.string} not null, t ${types.string}, w ${types.timestamp} not null, b ${types.binary} not null, f ${types.boolean} not null default false`;
  return [
    ...['ta', 'tb', 'te'].map((name) => `create table ${name} (${columns})`),
    `insert into ta (id, i, j, d, r, s, t, w, b) values (1, 0, null, 0, 0, '', null, '2024-02-29 10:00:00', ${bytes('')}),
      (2, 1, 1, 2, ${high}, 'a', '', '9999-12-31 00:00:00', ${bytes('ff')}),
      (3, 1, null, -1.5, ${low}, '1e999', 'a', '1000-01-01 00:00:00', ${bytes('61')}),
      (5, ${most}, 0, 0.25, 1.5, '2020-01-01', null, '2020-01-01 00:00:00', ${bytes('00')})`,
    'update ta set f = true where id > 2',
    `insert into tb (id, i, j, d, r, s, t, w, b) values (1, 2, 1, 1, 2, 'a', null, '2024-02-29 10:00:00', ${bytes('61')}),
      (2, 0, null, 0, 0, ' ', 'b', '2001-01-01 00:00:00', ${bytes('')}),
      (4, ${least}, 4, 7.75, -0.5, '%', '1', '2020-01-01 00:00:00', ${bytes('c328')})`,
  ];
}
