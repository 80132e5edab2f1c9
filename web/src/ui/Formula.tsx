import { h, type JSX } from "preact";

/** Text, or a MathML tag with its attributes and children; see tools/mathml.py. */
export type MathNode = string | [tag: string, attributes: Record<string, string>, children: MathNode[]];

/** Preact sets a style through the object model, which the content security policy allows. */
const drawn = (node: MathNode): JSX.Element | string =>
  typeof node === "string" ? node : h(node[0], node[1], ...node[2].map(drawn));

export function Formula({ math }: { math: MathNode }): JSX.Element {
  return (
    <span class="formula" dir="ltr">
      {drawn(math)}
    </span>
  );
}
