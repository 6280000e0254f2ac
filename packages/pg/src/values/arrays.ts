/** Splits an array's text, such as `{{1,NULL},{"a b",c}}`, into arrays of its elements' texts. */
export function splitArray(text: string, delimiter = ','): unknown[] {
  const outer: unknown[][] = [];
  let items: unknown[] = [];
  // Bounds other than the usual come first, as in `[0:1]={a,b}`.
  for (let at = text.indexOf('{'); at < text.length; ) {
    const char = text[at];
    let end = at + 1;
    if (char === '{') {
      const inner: unknown[] = [];
      items.push(inner);
      outer.push(items);
      items = inner;
    } else if (char === '}') {
      items = outer.pop() as unknown[];
    } else if (char === '"') {
      while (end < text.length && text[end] !== '"') end += text[end] === '\\' ? 2 : 1;
      items.push(text.slice(at + 1, end++).replace(/\\(.)/gs, '$1'));
    } else if (char !== delimiter) {
      while (end < text.length && text[end] !== delimiter && text[end] !== '}') end++;
      const item = text.slice(at, end);
      items.push(item === 'NULL' ? null : item);
    }
    at = end;
  }
  return items[0] as unknown[];
}

/** The splitter for an array whose elements may be arrays in turn, through a domain. */
export function arraySplitter(
  delimiter: string,
  inner: ((text: string) => unknown[]) | undefined,
): (text: string) => unknown[] {
  if (!inner) return (text) => splitArray(text, delimiter);
  const deepen = (item: unknown): unknown =>
    Array.isArray(item) ? item.map(deepen) : item === null ? null : inner(item as string);
  return (text) => splitArray(text, delimiter).map(deepen);
}
