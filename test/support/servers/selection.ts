export const serverNames = ['pg', 'mysql', 'mssql'] as const;
export type ServerName = (typeof serverNames)[number];
export type DatabaseName = 'sqlite' | ServerName;

/** What answers an adapter. Only that of MySQL has two. */
export type ServerProduct = ServerName | 'mariadb';
export type Product = ServerProduct | 'sqlite';

const databaseNames: readonly DatabaseName[] = ['sqlite', ...serverNames];
const flavours: readonly ServerProduct[] = ['mariadb', 'mysql'];

/** Whether to test this database: all of them, unless `NATTY_TEST_ONLY=sqlite,pg` lists some. */
export function isSelected(name: DatabaseName): boolean {
  const only = namesIn('NATTY_TEST_ONLY', databaseNames);
  return only.length === 0 || only.includes(name);
}

/** Whether `NATTY_TEST_REQUIRE=pg,mysql` makes the lack of this server a failure instead of a skip. */
export function isRequired(name: ServerName): boolean {
  return namesIn('NATTY_TEST_REQUIRE', databaseNames).includes(name);
}

/** Whether `NATTY_TEST_ONE_PATH=pg,mysql` leaves out all of this adapter's paths but the usual one. */
export function hasOnePath(name: DatabaseName): boolean {
  return namesIn('NATTY_TEST_ONE_PATH', databaseNames).includes(name);
}

/** The servers to start for an adapter. `NATTY_TEST_FLAVOUR=mysql` or `mariadb` picks one of those two. */
export function productsOf(name: ServerName): readonly ServerProduct[] {
  if (name !== 'mysql') return [name];
  const chosen = namesIn('NATTY_TEST_FLAVOUR', flavours);
  return chosen.length > 0 ? chosen : flavours;
}

/** The variables that name an adapter's servers: a second one lets a run have both MySQL and MariaDB. */
export function urlVariables(name: ServerName): string[] {
  const first = `NATTY_TEST_${name.toUpperCase()}_URL`;
  return name === 'mysql' ? [first, `${first}_2`] : [first];
}

export function givenUrls(name: ServerName): string[] {
  return urlVariables(name).flatMap((variable) => process.env[variable] || []);
}

function namesIn<Name extends string>(variable: string, known: readonly Name[]): Name[] {
  const names = (process.env[variable]?.match(/[^\s,]+/g) ?? []) as Name[];
  // A misspelt name would otherwise test nothing, and pass.
  const unknown = names.find((name) => !known.includes(name));
  if (unknown) throw new Error(`${variable} names "${unknown}"; use ${known.join(', ')}.`);
  return names;
}
