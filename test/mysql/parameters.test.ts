import { describeOn } from '@natty/core';
import { type Fragment, sql } from 'natty-sql';
import { describe, expect, test } from 'vitest';
import { failureOf } from '../support/outcomes.ts';
import { counter, eachPath } from './support.ts';

eachPath((db) => {
  const { conn } = db;
  const holding = async (columns: string, row: string) => {
    const table = await db.table(columns);
    await conn.execute(sql.unsafe(`insert into ${table.name} values ${row}`));
    return table;
  };

  test('each quarter of an hour keeps its time, in a select, a write and a call', async () => {
    const pair = (n: number) => String(Math.floor(n)).padStart(2, '0');
    const times = Array.from({ length: 96 }, (_, n) => `${pair(n / 4)}:${pair((n % 4) * 15)}:00`);
    const typed = times.map((time) => sql.typed(time, 'time'));
    const table = await db.table('t time');
    await conn.insertMany(
      table,
      typed.map((t) => ({ t })),
    );
    expect(await conn.queryColumn`select t from ${table} order by t`).toEqual(times);
    for (const [at, t] of typed.entries()) expect(await conn.executeScalar`select ${t}`).toBe(times[at]);
    const echo = await db.routine('function', '(t time) returns time deterministic return t');
    expect((await conn.call(echo, { t: typed[36] })).returnValue).toBe('09:00:00');
  });

  test('a string beside a number or a date stays that string', async () => {
    const table = await holding(
      'qty int, day date, price decimal(5,2), note varchar(40)',
      '(null, null, null, null)',
    );
    expect(
      await conn.querySingle`select coalesce(qty, ${'n/a'}) a, if(qty, qty, ${'007'}) b,
        case when qty then day else ${'never'} end c, coalesce(price, ${0}) d from ${table}`,
    ).toEqual({ a: 'n/a', b: '007', c: 'never', d: '0.00' });
    for (const [column, text] of [
      ['qty', '007'],
      ['price', '1.50'],
      ['day', '24-1-2'],
    ] as const) {
      await conn.execute`update ${table} set note = coalesce(${sql.id(column)}, ${text})`;
      expect(await conn.executeScalar`select note from ${table}`).toBe(text);
    }
  });

  test('a cast shows in no column name, and spoils no place that takes only a bare parameter', async () => {
    const table = await holding('qty int', '(null)');
    const bytes = Buffer.of(255, 0, 128);
    expect(await conn.query`select ${bytes}, coalesce(qty, ${'n/a'}) from ${table}`).toEqual([
      { '?': bytes, 'coalesce(qty, ?)': 'n/a' },
    ]);
    expect(
      await conn.query`select '?' /* ? */ as \`?\` from ${table} where${'a'} = 'a' limit ${'01'}`,
    ).toEqual([{ '?': '?' }]);
  });

  test.runIf(db.traits.typesParameters)(
    "a value in a window's frame costs no other value its cast",
    async () => {
      const table = await holding('price decimal(5,2), qty int', '(1.5, null)');
      expect(
        await conn.query`select sum(price) over (order by price range ${1} preceding) a, coalesce(qty, ${'n/a'}) b from ${table}`,
      ).toEqual([{ a: '1.50', b: 'n/a' }]);
    },
  );

  test('a string finds its row by the index, in a column of any type', async () => {
    const table = await db.table(
      'id int primary key, at datetime(6), day date, t time(6), key (at), key (day), key (t)',
    );
    const row = (id: number) => {
      const at = new Date(Date.UTC(2024, 0, id, 0, id));
      return { id, at, day: at.toISOString().slice(0, 10), t: at.toISOString().slice(11, 19) };
    };
    await conn.insertMany(
      table,
      Array.from({ length: 200 }, (_, at) => row(at + 1)),
    );
    await using one = await conn.reserve();
    const scanned = () => counter(one, 'Handler_read_next');
    for (const [name, text] of Object.entries({
      id: '2',
      at: '2024-01-02 00:02:00',
      day: '2024-1-2',
      t: '00:02',
    })) {
      const column = sql.id(name);
      for (const filter of [sql`= ${text}`, sql`in ${[text, text]}`, sql`between ${text} and ${text}`]) {
        const before = await scanned();
        const found =
          await one.queryColumn`select id from ${table} force index (${sql.id(name === 'id' ? 'primary' : name)}) where ${column} ${filter}`;
        const literal = filter.toSql(conn.dialect).text.replaceAll('?', `'${text}'`);
        expect((await scanned()) - before, literal).toBeLessThan(10);
        expect(found, literal).toEqual([2]);
      }
    }
  });

  describe("after another connection's ALTER", () => {
    test.each([
      ['int', '1', 'varchar(9)', '007'],
      ['float', '1.5', 'decimal(30,20)', '0.12345678901234567891'],
      ['varchar(9) character set latin1', 'a', 'varchar(9) character set utf8mb4', '😀'],
      ['date', '2024-01-02', 'varchar(20)', '2024-1-2'],
      ['varbinary(9)', 'a', 'varchar(9) character set latin1', 'é'],
    ])('a kept statement that had a %s stores its value', async (from, first, to, value) => {
      const table = await db.table(`id int, v ${from}`);
      await using kept = db.connect({ poolSize: 1 });
      const write = async (v: string) => {
        await kept.execute`insert into ${table} values (${1}, ${v}), (2, null)`;
        await kept.execute`update ${table} set v = ${v} where id = 2`;
      };
      await write(first);
      await conn.execute`delete from ${table}; alter table ${table} modify v ${sql.unsafe(to)}`;
      await write(value);
      expect(await conn.queryColumn`select v from ${table}`).toEqual([value, value]);
    });

    test('a kept comparison with an integer compares text as text', async () => {
      const table = await holding('v int', '(7)');
      await using kept = db.connect({ poolSize: 1 });
      const find = (v: string) => kept.queryColumn`select v from ${table} where v = ${v}`;
      expect(await find('7')).toEqual([7]);
      await conn.execute`alter table ${table} modify v varchar(9); insert into ${table} values ('007')`;
      expect([await find('007'), await find('7')]).toEqual([['007'], ['7']]);
    });
  });

  test('a fraction keeps the digits of a decimal that it is added to, and is a number in a result', async () => {
    const table = await holding('big decimal(30,10), qty int', '(12345678901234567890.0123456789, 7)');
    await conn.execute`update ${table} set big = big + ${0.5} - ${1e-7}`;
    expect(
      await conn.querySingle`select big, qty * ${1.5} as n from ${table} where big - ${0.5} < big`,
    ).toEqual({
      big: '12345678901234567890.5123455789',
      n: 10.5,
    });
  });

  test("a typed float finds a FLOAT's row, also in a long list, and is stored in a double unchanged", async () => {
    const table = await holding('f float, d double', '(4.7, 0)');
    const value = sql.typed(4.7, 'float');
    await conn.execute`update ${table} set d = ${value} where f = ${value}`;
    const list = Array.from({ length: 32_769 }, (_, n) => (n === 0 ? value : null));
    expect(await conn.query`select * from ${table} where f in ${list}`).toEqual([{ f: 4.7, d: 4.7 }]);
  });

  test('a VALUES table keeps values of any length', async () => {
    const row = { a: 'é'.repeat(5000), b: Buffer.of(255, 0), c: 2 ** 40, d: 0.1 };
    const cells = sql`${sql.unsafe(db.traits.typesParameters ? 'row' : '')}(${sql.join(Object.values(row))})`;
    expect(await conn.query`with w (a, b, c, d) as (values ${cells}) select * from w`).toEqual([row]);
  });

  test("sql.json is JSON to JSON's functions and columns, and its own text to a text column", async () => {
    const table = await db.table('doc json, note varchar(40)');
    const [given, text] = [sql.json({ b: 1, a: 2 }), '{"b":1,"a":2}'];
    await conn.execute`insert into ${table} values (${given}, ${given})`;
    expect(
      await conn.queryColumn`select note from ${table} where doc = ${given} and note = ${given}`,
    ).toEqual([text]);
    await conn.execute`update ${table} set doc = json_set(doc, '$.o', ${sql.json({ a: 1 })}, '$.s', ${'[1]'},
      '$.l', json_array(${sql.json(null)}, ${sql.json('x')}, ${true}))`;
    const stored = await conn.with({ json: 'text' }).executeScalar<string>`select doc from ${table}`;
    expect(JSON.parse(stored as string)).toEqual({ b: 1, a: 2, o: { a: 1 }, s: '[1]', l: [null, 'x', true] });
  });

  test('an expression on bits gives its value or an error, whatever its bytes spell', async () => {
    const table = await db.table('id int, narrow bit(8), wide bit(16)');
    const numbers = [0, 5, 12, 49, 53, 255];
    await conn.insertMany(
      table,
      numbers.map((n) => ({ id: n, narrow: n, wide: n === 255 ? 0x3132 : n })),
    );
    const forms = (b: Fragment) => [
      ...[
        sql`coalesce(${b})`,
        sql`greatest(${b}, ${b})`,
        sql`if(1, ${b}, ${b})`,
        sql`first_value(${b}) over ()`,
        sql`max(${b})`,
        sql`if(1, ${b}, wide)`,
      ].map((item) => (from: Fragment) => sql`select ${item} from ${from}`),
      (from: Fragment) => sql`select ${b} from ${from} union all select ${b} from ${from}`,
      (from: Fragment) => sql`select * from (select coalesce(${b}) x from ${from}) d`,
    ];
    for (const column of [sql`narrow`, sql`wide`]) {
      for (const id of numbers) {
        const from = sql`${table} where id = ${id}`;
        const expected = await conn.executeScalar`select ${column} + 0 from ${from}`;
        expect(await conn.executeScalar`select ${column} from ${from}`).toBe(expected);
        for (const form of forms(column)) {
          const answer = await conn.executeScalar(form(from)).catch((error) => error.code);
          expect([expected, 'INVALID_ROW'], form(from).toSql().text).toContain(answer);
        }
      }
    }
  });

  test('a negative key is not reported as a large one', async () => {
    const table = await db.table('id bigint auto_increment primary key');
    expect((await conn.execute`insert into ${table} values (${-5})`).lastInsertId).toBeUndefined();
    const unsigned = await db.table('id bigint unsigned auto_increment primary key');
    const key = 2n ** 64n - 5n;
    expect(
      (await conn.execute(sql`insert into ${unsigned} values (${key})`, { bigint: 'bigint' })).lastInsertId,
    ).toBe(key);
  });

  test('`returning` gives the row of a negative key, and not the one whose key is 0', async () => {
    const table = await db.table('id int auto_increment primary key, s varchar(9)');
    await conn.execute`insert into ${table} values (1, 'zero'); update ${table} set id = 0`;
    const given = [{ id: -1, s: 'negative' }, { s: 'generated' }];
    const { rows } = await conn.insertMany(table, given, { returning: ['s'] });
    expect(rows).toEqual([{ s: 'negative' }, { s: 'generated' }]);
  });

  test.runIf(db.traits.vectors)(
    'a vector is written from a Float32Array and read as one, as the manual shows',
    async () => {
      const vectors = conn.with({
        types: {
          writers: [[Float32Array, (v: Float32Array) => Buffer.from(v.buffer, v.byteOffset, v.byteLength)]],
          readers: { vector: (bytes: Buffer) => new Float32Array(new Uint8Array(bytes).buffer) },
        },
      });
      const [table, v] = [await db.table('v vector(3)'), Float32Array.of(0.1, -2, 3e30)];
      await vectors.execute`insert into ${table} values (${v})`;
      expect(await vectors.queryColumn`select v from ${table} where v = ${v}`).toEqual([v]);
    },
  );

  test("a routine's body between dollar signs is one statement, and $$ is still a delimiter", async () => {
    const text = "create function f() returns int language javascript as $$ let a = 'it;s'; return 1; $$";
    const sent: string[] = [];
    const traced = conn.with({ onQuery: (event) => void sent.push(event.sql) });
    // It needs a component that only some editions have.
    await traced.execute(sql.unsafe(`${text.replace('f()', 'natty_none.f()')}; select 1`)).catch(() => {});
    expect(sent).toEqual([text.replace('f()', 'natty_none.f()')]);
    expect(await conn.queryColumn(sql.unsafe('delimiter $$\ndo 1$$\nselect 2$$'))).toEqual([2]);
  });

  test('a value where the server takes none names the form that works', async () => {
    const t = await holding('doc json, d date', `('{"a": 1}', '2024-01-02')`);
    for (const [statement, advice] of [
      [sql`select doc->>${'$.a'} from ${t}`, 'json_unquote(json_extract('],
      [sql`show tables like ${'x'}`, 'information_schema.tables'],
      [sql`select group_concat(d separator ${'-'}) from ${t}`, 'replace(group_concat('],
      [sql`select d + interval ${'1 day'} from ${t}`, 'interval ${n} day'],
      [sql`select * from ${t.name}`, 'sql.id(name)'],
      [sql`select cast(d as char(${5})) from ${t}`, 'sql.literal(n)'],
    ] as const)
      expect((await failureOf(conn.query(statement))).message).toContain(advice);
    expect(
      await conn.executeScalar`select replace(group_concat(x separator '\\0'), '\\0', ${'-'}) from (select 'a' x union select 'b') d`,
    ).toBe('a-b');
    expect((await failureOf(conn.execute`do ?`)).code).toBe('INVALID_SQL');
  });

  test('one fragment in SELECT and GROUP BY gives rows, or says to group by the alias', async () => {
    const table = await holding('d date', "('2024-01-02'), ('2024-01-03')");
    const month = sql`date_format(d, ${'%Y-%m'})`;
    const grouped = (by: Fragment) => conn.queryColumn`select ${month} as m from ${table} group by ${by}`;
    expect(await grouped(sql`m`)).toEqual(['2024-01']);
    expect(await grouped(month).then(String, (error) => error.message)).toMatch(
      /^2024-01$|group by the alias/,
    );
  });

  test('a position in ORDER BY sorts, or is refused where it would not', async () => {
    const table = await holding('n int', '(2), (1)');
    const answer = await conn.queryColumn`select n from ${table} order by ${1}`.catch((error) => error.code);
    expect(answer).toEqual(db.traits.typesParameters ? 'INVALID_SQL' : [1, 2]);
  });

  test('a statement is described without being run, and its failure leaves a transaction usable', async () => {
    const table = await holding('id int, at datetime', '(1, null)');
    const command = (text: string, values: string[]) => ({
      text,
      values,
      words: text.split(' '),
      verb: text.split(' ')[0] as string,
      prepare: false,
    });
    await conn.transaction(async (tx) => {
      const { columns, parameters } = await describeOn(
        tx,
        command(`select at , coalesce ( id , ? ) x from ${table.name}`, ['n/a']),
      );
      expect(columns?.map(({ name }) => name)).toEqual(['at', 'x']);
      expect(columns?.[0]?.kind).toBe('timestamp');
      expect(parameters).toEqual([db.traits.typesParameters ? 'bigint' : undefined]);
      expect((await describeOn(tx, command(`delete from ${table.name}`, []))).columns).toBeUndefined();
      await expect(describeOn(tx, command('select nothing', []))).rejects.toThrow(/nothing/);
      expect(await tx.queryColumn`select id from ${table}`).toEqual([1]);
    });
  });
});
