/** Tokens as elements. HTML in a lesson is shown as text, and a link can only lead to a web page. */
import type { MarkedToken, Token } from "marked";
import { h, type ComponentChildren, type JSX } from "preact";
import { Formula, type MathNode } from "../../ui/Formula";
import { useLoaded } from "../../ui/hooks";

export interface Rendering {
  formulas: Partial<Record<string, MathNode>>;
  /** A figure, an exercise or an included lesson; undefined for other tokens. */
  special: (token: Token) => ComponentChildren;
  /** Fills in the numbers that the text quotes. */
  quoted: (text: string) => string;
}

export function rendered(tokens: Token[] | undefined, how: Rendering): ComponentChildren[] {
  return (tokens ?? []).map((token) => how.special(token) ?? element(token, how));
}

function element(given: Token, how: Rendering): ComponentChildren {
  if (given.type.endsWith("-formula")) {
    const [tex, isBlock] = [(given as { text: string }).text, given.type === "block-formula"];
    const math = how.formulas[isBlock ? `$${tex}` : tex];
    return math ? <Formula math={math} /> : <OwnFormula tex={tex} isBlock={isBlock} />;
  }
  const token = given as MarkedToken;
  const inner = "tokens" in token && token.tokens ? rendered(token.tokens, how) : null;
  switch (token.type) {
    case "heading": // the page's own name is the first level
      return h(`h${Math.min(token.depth + 1, 6)}`, { dir: "auto" }, inner);
    case "paragraph":
      return <p dir="auto">{inner}</p>;
    case "strong":
    case "em":
    case "del":
    case "blockquote":
    case "br":
    case "hr":
      return h(token.type, {}, inner);
    case "list":
      return h(
        token.ordered ? "ol" : "ul",
        { dir: "auto" },
        token.items.map((item, at) => <li key={at}>{rendered(item.tokens, how)}</li>),
      );
    case "code":
      return (
        <pre dir="ltr" tabIndex={0}>
          {token.text}
        </pre>
      );
    case "codespan":
      return <code dir="ltr">{token.text}</code>;
    case "link":
      return /^(https?:\/\/|#)/i.test(token.href) ? (
        <a
          href={token.href}
          target={token.href.startsWith("#") ? undefined : "_blank"}
          rel="noopener noreferrer"
        >
          {inner}
        </a>
      ) : (
        inner
      );
    case "image":
      return /^data:image\/(png|jpeg|gif|webp);/.test(token.href) ? (
        <img src={token.href} alt={token.text} />
      ) : (
        token.text
      );
    case "table":
      return (
        <table>
          {[token.header, ...token.rows].map((row, at) => (
            <tr key={at}>{row.map((cell) => h(at ? "td" : "th", {}, rendered(cell.tokens, how)))}</tr>
          ))}
        </table>
      );
    case "text":
    case "escape":
      return inner ?? how.quoted(token.text);
    case "html":
      return token.raw.trimStart().startsWith("<!--") ? null : token.raw;
    default:
      return null;
  }
}

function OwnFormula({ tex, isBlock }: { tex: string; isBlock: boolean }): JSX.Element {
  const { value, error } = useLoaded(
    async () => (await import("./tex")).mathOf(tex, isBlock),
    [tex, isBlock],
  );
  return value ? <Formula math={value} /> : <code dir="ltr">{error ?? tex}</code>;
}
