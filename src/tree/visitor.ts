import type { Binding, CommonBlock, DerivedType, Interface, Module, Node, Procedure, Root, Variable } from './nodes.js';

/** The lists in which `node` keeps the nodes that it owns. A function's result is a child, but not in a list. */
function childLists(node: Node): Node[][] {
  switch (node.node) {
    case 'Root':
      return [node.modules, node.types ?? [], node.procedures, node.commonBlocks, node.callbacks];
    case 'Module':
      return [node.variables, node.types, node.abstractInterfaces, node.interfaces, node.procedures];
    case 'Procedure':
      return [node.arguments, node.rules.extras ?? []];
    case 'DerivedType':
      return [node.components, node.bindings];
    case 'CommonBlock':
      return node.layouts.flatMap(({ members, aliases }) => [members, aliases]);
    default:
      return [];
  }
}

/** The nodes that `node` owns. What it only refers to, such as the specifics of a generic, is not among them. */
export function children(node: Node): Node[] {
  const listed = childLists(node).flat();
  return node.node === 'Procedure' && node.result ? [...listed, node.result] : listed;
}

/** `node` and all below it, parents first, each once. */
export function* walk(node: Node): Generator<Node> {
  const seen = new Set<Node>();
  const pending = [node];
  for (let next = pending.pop(); next; next = pending.pop()) {
    if (seen.has(next)) continue;
    seen.add(next);
    yield next;
    for (const child of children(next).reverse()) pending.push(child);
  }
}

/** What a transformer's method gives: a replacement, `null` to remove the node, or nothing to keep it. */
// biome-ignore lint/suspicious/noConfusingVoidType: a method without a return statement must fit
export type Replacement<T> = T | null | undefined | void;

/** Define the methods for the nodes of interest. Each node is visited once, before its children. */
export class Visitor {
  visitRoot?(node: Root): Replacement<Root>;
  visitModule?(node: Module, parent: Node): Replacement<Module>;
  visitProcedure?(node: Procedure, parent: Node): Replacement<Procedure>;
  visitArgument?(node: Variable, parent: Node): Replacement<Variable>;
  visitVariable?(node: Variable, parent: Node): Replacement<Variable>;
  visitInterface?(node: Interface, parent: Node): Replacement<Interface>;
  visitDerivedType?(node: DerivedType, parent: Node): Replacement<DerivedType>;
  visitBinding?(node: Binding, parent: Node): Replacement<Binding>;
  visitCommonBlock?(node: CommonBlock, parent: Node): Replacement<CommonBlock>;

  protected dispatch(node: Node, parent: Node): Replacement<Node> {
    const method = this[`visit${node.node}`] as ((node: Node, parent: Node) => Replacement<Node>) | undefined;
    return method?.call(this, node, parent);
  }

  /** Visits `start` and all below it, and returns it. */
  visit<T extends Node>(start: T): T {
    const seen = new Set<Node>();
    const descend = (node: Node, parent: Node): void => {
      if (seen.has(node)) return;
      seen.add(node);
      this.dispatch(node, parent);
      for (const child of children(node)) descend(child, node);
    };
    descend(start, start);
    return start;
  }
}

type Changes = Map<Node, Node | null>;

/** Points what refers to a replaced node at its replacement, and forgets removed ones where that is possible. */
function mendReferences(start: Node, changes: Changes): void {
  const current = <T extends Node>(node: T): T => (changes.get(node) as T | null | undefined) ?? node;
  const kept = (node: Node): boolean => changes.get(node) !== null;
  // Something that stays may still need a removed node, which is then known but not wrapped.
  for (const [node, replacement] of changes) if (!replacement && node.node !== 'Root') node.skipped = true;
  for (const node of walk(start)) {
    if (node.node === 'Module') {
      node.exports = node.exports
        .filter(({ entity }) => kept(entity))
        .map(({ name, entity }) => ({
          name: name === entity.name ? current(entity).name : name,
          entity: current(entity),
        }));
    } else if (node.node === 'Interface') node.specifics = node.specifics.filter(kept).map(current);
    else if (node.node === 'Binding') node.procedure &&= current(node.procedure);
    else if (node.node === 'DerivedType') {
      node.parent &&= current(node.parent);
      node.finalizers = node.finalizers.map(current);
    } else if ('type' in node && node.type.base === 'derived') node.type.definition = current(node.type.definition);
    else if ('type' in node && node.type.base === 'procedure') node.type.interface = current(node.type.interface);
  }
}

/** A visitor whose methods change the tree by what they return. */
export class Transformer extends Visitor {
  /** Returns `start`, or what replaces it. */
  override visit<T extends Node>(start: T): T {
    const changes: Changes = new Map();
    const descend = (node: Node, parent: Node): Node | null => {
      const known = changes.get(node);
      if (known !== undefined) return known;
      const given = this.dispatch(node, parent);
      const result = given === undefined ? node : given;
      changes.set(node, result);
      if (!result) return null;
      for (const list of childLists(result)) {
        const kept = list.flatMap((child) => descend(child, result) ?? []);
        list.splice(0, list.length, ...kept);
      }
      if (result.node === 'Procedure' && result.result) {
        result.result = (descend(result.result, result) as Variable | null) ?? result.result;
      }
      return result;
    };
    const result = descend(start, start) ?? start;
    mendReferences(result, changes);
    return result as T;
  }
}
