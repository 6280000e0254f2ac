const BRANDS = Symbol.for('natty-sql.brands');

interface Branded {
  readonly [BRANDS]?: readonly string[];
}

/** Makes `instanceof` hold for this class in another copy of the package too, and gives it a name that no minifier changes. */
export function brand(type: { readonly prototype: object }, name: string): void {
  const inherited = (type.prototype as Branded)[BRANDS] ?? [];
  Object.defineProperty(type.prototype, BRANDS, { value: [...inherited, name] });
  Object.defineProperty(type, 'name', { value: name });
  Object.defineProperty(type, Symbol.hasInstance, {
    value(this: unknown, value: Branded | null | undefined): boolean {
      // A user's subclass inherits this method.
      if (this !== type) return Function.prototype[Symbol.hasInstance].call(this, value);
      return value?.[BRANDS]?.includes(name) === true;
    },
  });
}
