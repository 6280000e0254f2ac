import type ts from 'typescript';
import { isNullish, truthy } from './conditions.ts';
import type { Context } from './context.ts';
import { apply, argumentsOf } from './functions.ts';
import { cannotFollow, elementsOf, fieldsOf, textOf, textsOf } from './objects.ts';
import { Closure, type Frame, isList, Unknown, type Value } from './values.ts';

const LIST_METHODS = /^(map|flatMap|filter|concat|join|includes)$/;

/** The few functions of JavaScript's own that fragments and lists of them pass through. */
export function builtIn(cx: Context, node: ts.CallExpression, frame: Frame): { value: Value } | undefined {
  const { receiver, name } = cx.syntax.methodOf(node);
  const owner = cx.syntax.is(receiver, 'Identifier') ? `${receiver.text}.` : '';
  const args = (): Value[] => argumentsOf(cx, node, frame).map((argument) => argument());
  switch (receiver && !owner ? '' : owner + name) {
    case 'Boolean':
      return { value: truthy(cx, args()[0]) };
    case 'Object.freeze':
      return { value: args()[0] };
    case 'Object.keys':
    case 'Object.values':
    case 'Object.entries': {
      const [object] = args();
      const fields = fieldsOf(cx, object);
      if (fields.open) throw cannotFollow(object, 'the set of keys of an object');
      return {
        value: [...fields].map(([key, field]) =>
          name === 'keys' ? key : name === 'values' ? field() : [key, field()],
        ),
      };
    }
  }
  if (!receiver || !LIST_METHODS.test(name)) return undefined;
  if (!cx.types.present(cx.types.at(receiver)).some(({ sort }) => sort === 'list')) return undefined;
  const list = cx.evaluate(receiver, frame);
  if (node.expression.getText().includes('?.') && isNullish(cx, list)) return { value: undefined };
  // Which of its elements are left, or are there at all, is for the running program to say.
  if (list instanceof Unknown && /^(filter|includes|join)$/.test(name)) return undefined;
  const elements = elementsOf(cx, list);
  const [first] = args();
  const call = (element: Value, at: number): Value =>
    first instanceof Closure || node.arguments[0]?.getText() !== 'Boolean'
      ? apply(cx, first, [() => element, () => at])
      : element;
  switch (name) {
    case 'map':
      return { value: elements.map(call) };
    case 'flatMap':
      return { value: elements.map(call).flatMap((each) => (isList(each) ? each : [each])) };
    case 'filter':
      return { value: elements.filter((element, at) => truthy(cx, call(element, at))) };
    case 'concat':
      return { value: [...elements, ...args().flatMap((each) => (isList(each) ? each : [each]))] };
    case 'join':
      return {
        value: textsOf(cx, elements, 'a piece of text').join(textOf(cx, first ?? ',', 'a separator')),
      };
    default:
      return first instanceof Unknown ? undefined : { value: elements.includes(first) };
  }
}
