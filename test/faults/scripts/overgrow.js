import { conn, report, sql } from './context.js';

function nested(depth, around) {
  let fragment = sql`1`;
  for (let level = 0; level < depth; level++) fragment = around(fragment);
  return fragment;
}

const within = (items) => sql`select 1 as one where 1 in (${items})`;
const list = (length) => within(Array.from({ length }, (_, n) => n));
const deep = (depth) => within(nested(depth, (inner) => sql`${inner}`));

const outcomes = {};
for (const [name, make] of Object.entries({
  list: () => list(100_000),
  longList: () => list(2_000_000),
  deep: () => deep(40_000),
  tooDeep: () => deep(100_000),
  doubled: () => within(nested(40, (inner) => sql`${inner},${inner}`)),
  longText: () => within(sql.unsafe('1,'.repeat(2_000_000))),
})) {
  outcomes[name] = await conn.executeScalar(make()).catch(({ message }) => message);
}
await conn.close();
report(outcomes);
