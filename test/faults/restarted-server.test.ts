import { expect, test } from 'vitest';
import { eachDatabase } from '../support/databases.ts';
import { codeOf, eventually } from '../support/outcomes.ts';
import { canStartLocal, startLocal } from '../support/servers/obtain.ts';
import { oncePerAdapter } from './support.ts';

const once = oncePerAdapter();

eachDatabase(
  (db) => {
    test('a restart fails what was under way, and the next call works once the server is back', async () => {
      const server = await startLocal(db.product);
      try {
        await using conn = db.connect({ poolSize: 4 }, server.url);
        await conn.execute`create table t (id int primary key)`;
        const add = (id: number) => conn.execute`insert into t (id) values (${id})`;
        await Promise.all([1, 2, 3, 4].map(add));
        await using open = await conn.begin();
        await open.execute`insert into t (id) values (${5})`;

        await server.stop();
        expect(await codeOf(open.execute`insert into t (id) values (${6})`)).toBe('CONNECTION_LOST');
        await eventually(async () => expect(await codeOf(add(7))).toBe('CONNECTION_FAILED'));

        await server.start();
        expect(await codeOf(open.commit())).toBe('CONNECTION_LOST');
        await Promise.all([8, 9, 10, 11].map(add));
        expect(await conn.queryColumn`select id from t order by id`).toEqual([1, 2, 3, 4, 8, 9, 10, 11]);
      } finally {
        await server.dispose();
      }
    });
  },
  (db) => db.can.server && canStartLocal(db.product) && once(db),
);
