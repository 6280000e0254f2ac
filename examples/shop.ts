// A short tour on an in-memory SQLite database. Run it with `npm start`.
import { NattyError, sql } from 'natty-sql';
import { sqlite } from 'natty-sql/sqlite';

interface Product {
  id: number;
  name: string;
  price: string;
  inStock: boolean;
}

await using conn = sqlite(':memory:', {
  columns: 'camelCase',
  traceValues: true,
  onQuery: ({ sql, values }) =>
    console.log(`\n${sql.trim().replace(/\s+/g, ' ')}\n  values:`, JSON.stringify(values)),
});

await conn.execute`
  create table product (
    id integer primary key, name text not null unique,
    price decimal(10, 2) not null default 0, in_stock boolean not null default 0);
  create table sale (product_id integer references product, units integer, sold_at datetime)`;

await conn.insertMany('product', [
  { name: 'Kettle', price: '34.90', inStock: true },
  { name: "Baker's tin", price: '8.50', inStock: true },
  { name: 'Whisk', price: '4.25', inStock: false },
]);

const ids = [1, 3];
console.log('  rows:', await conn.query<Product>`select * from product where id in ${ids}`);

function search({ maxPrice, text }: { maxPrice?: number; text?: string }): Promise<Product[]> {
  const query = sql.builder<Product>`select * from product /**where**/ order by price`;
  query.whereIf(maxPrice !== undefined, sql`price <= ${maxPrice}`);
  query.whereIf(text !== undefined, sql`name like ${`%${text}%`}`);
  return conn.query(query);
}
console.log('  rows:', await search({ maxPrice: 10, text: "'s" }));

await conn.transaction(async (tx) => {
  await tx.execute`update product set in_stock = ${false} where id = ${1}`;
  await tx.execute`insert into sale ${sql.values({ productId: 1, units: 2, soldAt: new Date('2024-03-10T13:14:15Z') })}`;
});

const sales = sql`select s.*, p.id, p.name from sale s join product p on p.id = s.product_id`.splitOn('id');
console.log('  rows:', await conn.query(sales));

try {
  await conn.execute`insert into product (name) values (${'Kettle'})`;
} catch (error) {
  if (!(error instanceof NattyError)) throw error;
  console.log(`  ${error.code}: ${error.message}`);
}
