/**
 * One value for the whole process, though the package may be loaded twice: as an ES module and as CommonJS.
 * A value whose shape changes must get a new name.
 */
export function shared<T>(name: string, create: () => T): T {
  const [registry, key] = [globalThis as Record<symbol, T | undefined>, Symbol.for(`natty-sql.${name}`)];
  registry[key] ??= create();
  return registry[key];
}
