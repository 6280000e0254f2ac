import type ts from 'typescript';
import { brief } from '../compiler/syntax.ts';
import { narrow } from './conditions.ts';
import type { Context } from './context.ts';
import { Fields, isList, Skip, Unknown, type Value } from './values.ts';

/** The value of an expression that is known only by its type. */
export function unknownAt(cx: Context, node: ts.Node, key: string = node.getText(), why?: string): Unknown {
  return new Unknown(key, node, () => cx.types.at(node), why);
}

export function cannotFollow(value: Value, what: string): Skip {
  if (!(value instanceof Unknown)) return new Skip(`${what} cannot be worked out from the source`);
  return new Skip(value.why ?? `${what}, \`${brief(value.node)}\`, is known only at run time`);
}

function inside(owner: Unknown, step: string, type: ts.Type): Unknown {
  return new Unknown(`${owner.key}.${step}`, owner.node, () => type, owner.why);
}

/** An object's properties: those written in the source, or else those of its type. */
export function fieldsOf(cx: Context, value: Value): Fields {
  if (value instanceof Fields) return value;
  const fields = new Fields();
  if (!(value instanceof Unknown)) return fields;
  const members = cx.types.present(value.type()).filter(({ sort }) => sort === 'object' || sort === 'any');
  const member = cx.scenario.choose(`${value.key} member`, members);
  if (!member) return fields;
  for (const { name, type } of cx.types.properties(member.type))
    fields.set(name, () => inside(value, name, type));
  fields.open = member.sort === 'any' || fields.size === 0 || cx.types.index(member.type) !== undefined;
  return fields;
}

/** A list's elements. One of unknown length has each literal that its type allows, or else one element. */
export function elementsOf(cx: Context, value: Value): readonly Value[] {
  if (isList(value)) return value;
  if (!(value instanceof Unknown)) throw cannotFollow(value, 'a list');
  const { types } = cx;
  const tuple = types.present(value.type()).flatMap(({ type }) => types.tuple(type) ?? []);
  if (tuple.length > 0) return tuple.map((type, at) => inside(value, String(at), type));
  if (cx.scenario.choices.get(`${value.key}.length?`)?.picked === 1) return [];
  const element = types.element(value.type());
  if (!element) {
    if (!types.members(value.type()).some(({ sort }) => sort === 'any')) throw cannotFollow(value, 'a list');
    return [inside(value, '0', value.type())];
  }
  const literals = types.members(element).map(({ literal }) => literal);
  return literals.length > 0 && literals.every((each) => typeof each === 'string')
    ? literals
    : [inside(value, '0', element)];
}

/** `owner[key]`, where `node` has the result's type. */
export function propertyOf(cx: Context, owner: Value, given: Value, node: ts.Node): Value {
  if (owner === undefined || owner === null) return undefined;
  const isKnown = owner instanceof Fields || isList(owner);
  let key = isKnown ? narrow(cx, given) : given;
  if (key instanceof Unknown && isKnown)
    key = cx.scenario.choose<Value>(`${key.key} of ${[...owner.keys()]}`, [...owner.keys()]);
  const name = key instanceof Unknown ? `[${key.key}]` : String(key);
  if (owner instanceof Fields && (owner.has(name) || !owner.open)) return owner.get(name)?.();
  if ((isList(owner) || typeof owner === 'string') && /^(length|\d+)$/.test(name))
    return owner[name as 'length'];
  return owner instanceof Unknown
    ? unknownAt(cx, node, `${owner.key}.${name}`, owner.why)
    : unknownAt(cx, node);
}

/** A string that becomes a part of the SQL, and must therefore be known. */
export function textOf(cx: Context, given: Value, what: string): string {
  const value = narrow(cx, given);
  if (typeof value === 'string') return value;
  // A missing one has been ruled out in a way that the compiler understood, or else the project does not compile.
  const literal =
    given instanceof Unknown && !(value instanceof Unknown) && cx.types.present(given.type())[0]?.literal;
  if (typeof literal === 'string') return literal;
  throw cannotFollow(given, what);
}

export function textsOf(cx: Context, value: Value, what: string): string[] {
  return elementsOf(cx, value).map((each) => textOf(cx, each, what));
}
