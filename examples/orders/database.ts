import { type Connection, type Options, sql } from 'natty-sql';

/** What differs between the databases, which is only their DDL. */
interface Flavour {
  connect(url: string, options: Options): Promise<Connection>;
  readonly text: string;
  readonly timestamp: string;
  /** Creates `restock`, which adds units to a product and gives the new level. */
  readonly procedure?: string;
}

const FLAVOURS: Record<string, Flavour> = {
  sqlite: {
    connect: async (url, options) => (await import('natty-sql/sqlite')).sqlite(url, options),
    text: 'varchar(100)',
    timestamp: 'datetime',
  },
  postgres: {
    connect: async (url, options) => (await import('natty-sql/pg')).postgres(url, options),
    text: 'varchar(100)',
    timestamp: 'timestamptz',
    procedure: `create procedure shop_restock(product int, added int, out stock int) language plpgsql as $$ begin
      update shop_product set units = units + added where id = product returning units into stock;
    end $$`,
  },
  mysql: {
    connect: async (url, options) => (await import('natty-sql/mysql')).mysql(url, options),
    text: 'varchar(100)',
    timestamp: 'datetime(3)',
    procedure: `create procedure shop_restock(product int, added int, out stock int) begin
      update shop_product set units = units + added where id = product;
      set stock = (select units from shop_product where id = product);
    end`,
  },
  mssql: {
    connect: async (url, options) => (await import('natty-sql/mssql')).mssql(url, options),
    text: 'nvarchar(100)',
    timestamp: 'datetime2(3)',
    procedure: `create procedure shop_restock @product int, @added int, @stock int output as begin
      update shop_product set units = units + @added where id = @product;
      set @stock = (select units from shop_product where id = @product);
    end`,
  },
};

export interface Shop {
  readonly conn: Connection;
  readonly hasProcedures: boolean;
}

/** Connects to the database that the URL names, and creates the shop's tables if they are not there. */
export async function openShop(url: string, options?: Options): Promise<Shop> {
  const scheme = /^(postgres|mysql|mssql)\w*:/.exec(url.replace(/^mariadb:/, 'mysql:'))?.[1];
  const { connect, text, timestamp, procedure } = FLAVOURS[scheme ?? 'sqlite'] as Flavour;
  const conn = await connect(url, { columns: 'camelCase', timeout: 30_000, ...options });
  const exists = await conn.query`select 1 as one from shop_product where 1 = 0`.then(
    () => true,
    (error) => (error.code === 'DATABASE_ERROR' ? false : Promise.reject(error)),
  );
  if (!exists) {
    await conn.execute(
      sql.unsafe(`
        create table shop_product (
          id int not null primary key, name ${text} not null unique, price decimal(10, 2) not null,
          units int not null check (units >= 0));
        create table shop_order (reference ${text} primary key, placed_at ${timestamp} not null);
        create table shop_line (
          reference ${text} not null, product_id int not null, units int not null,
          primary key (reference, product_id),
          foreign key (reference) references shop_order (reference),
          foreign key (product_id) references shop_product (id))`),
    );
    if (procedure) await conn.execute(sql.unsafe(procedure));
  }
  return { conn, hasProcedures: procedure !== undefined };
}
