/** What Vue's compiler makes of the names in a template. */

import { ErrorCodes, NodeTypes, type ExpressionNode, type TemplateChildNode } from "@vue/compiler-core";
import { compileScript, compileTemplate, parse, type BindingMetadata, type SFCDescriptor } from "@vue/compiler-sfc";
import { nodesOf, origins, parseCode, usesIn, type Mention, type Use } from "./code.js";

/** The ways to give a template names that the compiler does not follow, and leaves to the running instance. */
const HIDDEN_IN_COMPONENT: [string, RegExp][] = [
  ["it inherits members", /\b(mixins|extends):/],
  ["it spreads a helper's members", /\.\.\.map[A-Z]/],
  ["it assigns members", /\bthis\.\w+ = /],
  ["its data is not a literal", /\b(data|setup)\(\) \{[^}]*(\{[^}]*\}[^}]*)*?\breturn \w/],
  ["it has Vue 2's slots or filters", /\bslot-scope=|\{\{[^}]* \| /],
];
const HIDDEN_IN_PROJECT = /\bglobalProperties\.\w+ =|\bVue\.prototype\.\w+ =|\.mixin\(/;

/** Why the compiler cannot know all the members of this component, if it cannot. */
export function blindSpot(source: string, projectScripts: string[]): string | undefined {
  const own = HIDDEN_IN_COMPONENT.find(([, mark]) => mark.test(source));
  if (own) return own[0];
  if (!bindingsOf(parse(source).descriptor)) return "its props are an absent package's type";
  return projectScripts.some((it) => HIDDEN_IN_PROJECT.test(it)) ? "its application adds members" : undefined;
}

function bindingsOf(component: SFCDescriptor): BindingMetadata | undefined {
  if (!component.script && !component.scriptSetup) return {};
  try {
    return compileScript(component, { id: "fixture" }).bindings ?? {};
  } catch (error) {
    if (/No fs option|Failed to resolve import source/.test(String(error))) return undefined;
    throw error;
  }
}

/** The names that the compiled template asks the instance for, since nothing in the file declares them. */
export function unresolved(source: string): Mention[] {
  // A fixture may fill a named slot at its top level, which compiles only inside a component.
  const { descriptor, errors } = parse(
    source.replace(/^<template>([^]*)<\/template>/m, "<template><Host>$1</Host></template>"),
  );
  if (errors.length > 0 || !descriptor.template) throw errors[0] ?? new Error("there is no template");
  const compiled = compileTemplate({
    id: "fixture",
    filename: descriptor.filename,
    source: descriptor.template.content,
    ast: descriptor.template.ast,
    compilerOptions: { bindingMetadata: bindingsOf(descriptor), expressionPlugins: ["typescript"] },
  });
  // Writing to a prop is refused only after its name is resolved.
  const refusals = compiled.errors.filter((it) => typeof it === "string" || it.code !== ErrorCodes.X_V_MODEL_ON_PROPS);
  if (refusals.length > 0 || !compiled.map) throw refusals[0];
  const origin = origins(compiled.map);
  return nodesOf(parseCode(compiled.code)).flatMap((node) => {
    if (node.type !== "MemberExpression" || node.property.type !== "Identifier") return [];
    if (node.object.type !== "Identifier" || node.object.name !== "_ctx") return [];
    // Vue and its plugins put their own members on the instance, and start them all with `$`.
    return node.property.name.startsWith("$") ? [] : [{ name: node.property.name, line: origin(node).line }];
  });
}

export function uses(source: string): Use[] {
  const children = parse(source).descriptor.template?.ast?.children ?? [];
  return children.flatMap(expressions).flatMap((it) => {
    const isCode = it?.type === NodeTypes.SIMPLE_EXPRESSION && !it.isStatic;
    // A dynamic argument's place includes its brackets.
    return isCode ? usesIn(it.content, it.loc.start.offset + Math.max(0, it.loc.source.indexOf(it.content))) : [];
  });
}

function expressions(node: TemplateChildNode): (ExpressionNode | undefined)[] {
  if (node.type === NodeTypes.INTERPOLATION) return [node.content];
  if (node.type !== NodeTypes.ELEMENT) return [];
  const own = node.props.flatMap((it) => {
    if (it.type !== NodeTypes.DIRECTIVE) return [];
    // The value of `v-slot`, and the left side of `v-for`, declare names.
    if (it.name === "slot") return [it.arg];
    return it.name === "for" ? [it.forParseResult?.source] : [it.arg, it.exp];
  });
  return [...own, ...node.children.flatMap(expressions)];
}
