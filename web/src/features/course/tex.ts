/** TeX to MathML in the page, for a teacher's own formulas. */
import temml from "temml";
import type { MathNode } from "../../ui/Formula";

function treeOf(node: Node): MathNode {
  if (!(node instanceof Element)) return node.textContent ?? "";
  const attributes = Array.from(
    node.attributes,
    ({ name, value }) => [name.replace("data-style", "style"), value] as const,
  );
  const harmless = attributes.filter(([name]) => !/^(on|href|id$|xmlns)/i.test(name));
  return [node.localName, Object.fromEntries(harmless), Array.from(node.childNodes, treeOf)];
}

export function mathOf(tex: string, displayMode: boolean): MathNode {
  // Even a parser's scratch document reports a style attribute to the content security policy.
  const markup = temml
    .renderToString(tex, { displayMode, throwOnError: true })
    .replaceAll(' style="', ' data-style="');
  return treeOf(new DOMParser().parseFromString(markup, "application/xml").documentElement);
}
