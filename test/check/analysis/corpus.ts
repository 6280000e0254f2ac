// Ordinary queries of a shop, with model-labelled answers. A label has a letter for each column: `n` where it is
// never NULL, and `p` where the schema's NOT NULL constraints leave NULL possible.

import type { Database } from '../../support/databases/database.ts';

export function shopSchema({ types }: Database): string[] {
  const { string, timestamp, boolean } = types;
  return [
    `create table customer (id integer primary key, name ${string} not null, email ${string} not null,
      phone ${string}, city ${string}, referrer_id integer, created_at ${timestamp} not null)`,
    `create table category (id integer primary key, parent_id integer, name ${string} not null)`,
    `create table product (id integer primary key, category_id integer, sku ${string} not null, name ${string} not null,
      price decimal(10, 2) not null, weight ${types.float}, stock integer not null, active ${boolean} not null)`,
    `create table orders (id integer primary key, customer_id integer not null, status ${string} not null,
      discount decimal(10, 2), note ${string}, placed_at ${timestamp} not null, shipped_at ${timestamp})`,
    `create table line (order_id integer not null, product_id integer not null, quantity integer not null,
      unit_price decimal(10, 2) not null, primary key (order_id, product_id))`,
    `create table review (id integer primary key, product_id integer not null, customer_id integer,
      rating integer not null, body ${string})`,
    `create view order_total as select o.id, o.customer_id, sum(l.quantity * l.unit_price) as total, count(*) as items
      from orders o join line l on l.order_id = o.id group by o.id, o.customer_id`,
    `create view product_list as select p.id, p.name, p.price, c.name as category
      from product p left join category c on c.id = p.category_id`,
  ];
}

/** `$<id>` is a number, `$<text>` a string and `$<ids>` a list, none of them null. The last part lists the adapters. */
export const CORPUS: readonly (readonly [text: string, label: string, only?: string])[] = [
  ['select * from customer where id = $<id>', 'nnnpppn'],
  ['select id, name, price from product where category_id = $<id> order by name', 'nnn'],
  ['select id, category_id, weight from product where id in $<ids>', 'npp'],
  ['select id, phone from customer where phone is not null', 'nn'],
  ['select id, city, phone from customer where city = $<text>', 'nnp'],
  ['select id, shipped_at, note from orders where shipped_at > placed_at', 'nnp'],
  ['select id, note from orders where note like $<text> or status = $<text>', 'np'],
  ['select distinct city from customer', 'p'],
  ['select count(*) as n from orders', 'n'],
  ['select count(*) as n, min(price) as low, max(price) as high, avg(price) as mean from product', 'nppp'],
  ['select coalesce(sum(quantity), 0) as sold from line where product_id = $<id>', 'n'],
  [
    'select status, count(*) as n, max(placed_at) as latest, sum(discount) as given from orders group by status',
    'nnnp',
  ],
  [
    'select order_id, sum(quantity * unit_price) as total from line group by order_id having sum(quantity) > 2',
    'nn',
  ],
  ['select o.id, o.status, c.name, c.phone from orders o join customer c on c.id = o.customer_id', 'nnnp'],
  [
    'select c.id, c.name, o.id as order_id, o.status from customer c left join orders o on o.customer_id = c.id',
    'nnpp',
  ],
  [
    'select c.id, o.status, o.note from customer c left join orders o on o.customer_id = c.id where o.id is not null',
    'nnp',
  ],
  ['select c.id, c.name from customer c left join orders o on o.customer_id = c.id where o.id is null', 'nn'],
  ['select c.name, o.id from orders o right join customer c on o.customer_id = c.id', 'np'],
  ['select c.name, r.name as referrer from customer c left join customer r on r.id = c.referrer_id', 'np'],
  [
    'select p.name, p.category_id, c.name as category from product p join category c on c.id = p.category_id',
    'nnn',
  ],
  [
    `select c.id, count(o.id) as orders, max(o.placed_at) as latest, coalesce(sum(o.discount), 0) as saved
     from customer c left join orders o on o.customer_id = c.id group by c.id`,
    'nnpn',
  ],
  [
    `select o.id, c.name as customer, l.quantity, p.name as product from orders o join customer c on c.id = o.customer_id
     left join line l on l.order_id = o.id left join product p on p.id = l.product_id`,
    'nnpp',
  ],
  ['select o.*, c.email from orders o, customer c where c.id = o.customer_id', 'nnnppnpn'],
  ['select p.id, (select count(*) from review r where r.product_id = p.id) as reviews from product p', 'nn'],
  [
    'select p.id, (select avg(rating) from review r where r.product_id = p.id) as rating from product p',
    'np',
  ],
  ['select p.id, (select name from category c where c.id = p.category_id) as category from product p', 'np'],
  ['select id, name from product p where not exists (select 1 from line where product_id = p.id)', 'nn'],
  [
    'select id, email from customer where id in (select customer_id from orders where status = $<text>)',
    'nn',
  ],
  [
    `select p.name, s.sold from product p
     left join (select product_id, sum(quantity) as sold from line group by product_id) s on s.product_id = p.id`,
    'np',
  ],
  [
    `with spent as (select customer_id, sum(total) as amount from order_total group by customer_id)
     select c.name, s.amount from customer c join spent s on s.customer_id = c.id`,
    'nn',
  ],
  [
    `with latest as (select c.id, o.status from customer c left join orders o on o.customer_id = c.id)
     select id, status, coalesce(status, 'none') as shown from latest`,
    'npn',
  ],
  [
    `with recursive tree as (select id, parent_id, name, 0 as depth from category where parent_id is null
     union all select c.id, c.parent_id, c.name, t.depth + 1 from category c join tree t on c.parent_id = t.id)
     select id, parent_id, name, depth from tree`,
    'npnn',
    'sqlite pg mysql',
  ],
  ['select * from order_total where customer_id = $<id>', 'nnnn'],
  ['select * from product_list order by name', 'nnnp'],
  ['select name, category from product_list where category is not null', 'nn'],
  ["select name, 'customer' as sort from customer union all select name, 'product' from product", 'nn'],
  ['select email as contact from customer union select phone from customer', 'p'],
  ['select id from product except select product_id from line', 'n'],
  ["select id, case when stock > 0 then 'in stock' else 'sold out' end as state from product", 'nn'],
  ["select id, case status when 'new' then 1 when 'paid' then 2 end as step from orders", 'np'],
  ['select id, case when discount is null then 0 else discount end as discount from orders', 'nn'],
  [
    "select customer_id, sum(case when status = 'paid' then 1 else 0 end) as paid from orders group by customer_id",
    'nn',
  ],
  [
    "select coalesce(phone, email) as contact, coalesce(city, phone) as hint, nullif(name, '') as name from customer",
    'npp',
  ],
  ['select id, price * stock as worth, price * 1.2 as gross, weight * 1000 as grams from product', 'nnnp'],
  ['select id, round(price / 2, 2) as half, abs(stock) as stock from product', 'nnn'],
  ['select id, price * $<id> as cost from product', 'nn'],
  ['select lower(email) as email, upper(city) as city, trim(name) as name from customer', 'npn'],
  ["select replace(sku, '-', '') as code, substring(name, 1, 10) as short from product", 'nn'],
  [
    'select id, cast(price as integer) as whole, cast(weight as integer) as kilos from product',
    'nnp',
    'sqlite pg mssql',
  ],
  ['select id, row_number() over (partition by customer_id order by placed_at) as nth from orders', 'nn'],
  ['select id, lag(placed_at) over (order by id) as previous, count(*) over () as total from orders', 'npn'],
  [
    'select order_id, sum(quantity) over (partition by order_id order by product_id) as running from line',
    'nn',
  ],
  [
    `select id, name, place from (select id, name, rank() over (order by price desc) as place from product) ranked
     where place <= 3`,
    'nnn',
  ],
  [
    'select product_id, round(avg(rating), 1) as rating, count(body) as written from review group by product_id',
    'nnn',
  ],
  ['select product_id, sum(quantity) / count(*) as mean from line group by product_id', 'nn'],
  [
    'select customer_id, sum(discount) / nullif(count(discount), 0) as mean from orders group by customer_id',
    'np',
  ],
  ['select id, name from product order by price desc limit $<id> offset $<id>', 'nn', 'sqlite pg mysql'],
  ['select exists (select 1 from customer where email = $<text>) as taken', 'n', 'sqlite pg mysql'],
  [
    'select id, shipped_at is not null as shipped, discount > 0 as reduced from orders',
    'nnp',
    'sqlite pg mysql',
  ],
  [
    'select product_id, quantity, rating from line left join review using (product_id)',
    'nnp',
    'sqlite pg mysql',
  ],
  ['select current_timestamp as moment, 1 as one, null as blank', 'nnp'],
  ["select name || ' <' || email || '>' as address, name || phone as card from customer", 'np', 'sqlite pg'],
  [
    'select date(placed_at) as day, count(*) as n from orders group by date(placed_at)',
    'nn',
    'sqlite pg mysql',
  ],
  [
    "select customer_id, count(*) filter (where status = 'paid') as paid from orders group by customer_id",
    'nn',
    'sqlite pg',
  ],
  [
    `select coalesce(p.id, r.product_id) as id, p.name, r.rating from product p full join review r on r.product_id = p.id`,
    'npp',
    'sqlite pg mssql',
  ],
  [
    'insert into category (id, name) values ($<id>, $<text>) returning id, parent_id, name',
    'npn',
    'sqlite pg returning',
  ],
  ['update product set stock = stock - 1 where id = $<id> returning stock, weight', 'np', 'sqlite pg'],
  ['delete from review where id = $<id> returning *', 'nnpnp', 'sqlite pg returning'],
  [
    `insert into category (id, name) values ($<id>, $<text>)
     on conflict (id) do update set name = excluded.name returning id, name`,
    'nn',
    'sqlite pg',
  ],
  ["select strftime('%Y-%m', placed_at) as month, count(*) as n from orders group by 1", 'nn', 'sqlite'],
  ['select order_id, group_concat(product_id) as products from line group by order_id', 'nn', 'sqlite mysql'],
  [
    "select json_object('id', id, 'phone', phone) as card, ifnull(city, '') as city from customer",
    'nn',
    'sqlite mysql',
  ],
  ["select date_trunc('month', placed_at) as month, count(*)::int as n from orders group by 1", 'nn', 'pg'],
  ['select extract(year from placed_at) as year, now() - placed_at as age from orders', 'nn', 'pg'],
  [
    "select order_id, array_agg(product_id) as ids, string_agg(quantity::text, ',') as counts from line group by 1",
    'nnn',
    'pg',
  ],
  [
    `select c.id, coalesce(json_agg(json_build_object('id', o.id)) filter (where o.id is not null), '[]') as orders
     from customer c left join orders o on o.customer_id = c.id group by c.id`,
    'nn',
    'pg',
  ],
  [
    'select distinct on (customer_id) customer_id, id, note from orders order by customer_id, placed_at desc',
    'nnp',
    'pg',
  ],
  [
    `select c.name, o.id from customer c
     left join lateral (select id from orders where customer_id = c.id order by placed_at desc limit 1) o on true`,
    'np',
    'pg',
  ],
  ["select id, placed_at + interval '30 days' as due from orders where id = $<id> for update", 'nn', 'pg'],
  ["select concat(name, ' ', email) as label, concat(name, phone) as card from customer", 'np', 'mysql'],
  [
    "select date_format(placed_at, '%Y-%m') as month, year(placed_at) as y, if(note is null, 0, 1) as noted from orders",
    'nnn',
    'mysql',
  ],
  ['select id, datediff(shipped_at, placed_at) as days from orders', 'np', 'mysql'],
  ['select status, count(*) as n from orders group by status with rollup', 'pn', 'mysql'],
  [
    "select top 10 id, isnull(phone, '') as phone, name + ' ' + city as label from customer order by id",
    'nnp',
    'mssql',
  ],
  [
    `select c.name, o.id from customer c
     outer apply (select top 1 id from orders where customer_id = c.id order by placed_at desc) o`,
    'np',
    'mssql',
  ],
];
