/**
 * The page's content security policy. Workers inherit it, so it is what keeps a user's Python from other sites.
 *
 * It is written from here, not in index.html, because it has to name the page's origin: in a sandboxed frame,
 * WebKit's 'self' matches nothing.
 */
export function applyPolicy(): void {
  const own =
    origin === "null" && location.protocol.startsWith("http") ? `'self' ${location.origin}` : "'self'";
  const rules = [
    "default-src 'none'",
    `script-src ${own} 'wasm-unsafe-eval'`,
    `worker-src ${own} data:`,
    ...["frame", "manifest", "connect", "style"].map((kind) => `${kind}-src ${own}`),
    `font-src ${own} data:`,
    `img-src ${own} data: blob:`,
    "base-uri 'none'",
    "form-action 'none'",
  ];
  const meta = document.createElement("meta");
  [meta.httpEquiv, meta.content] = ["Content-Security-Policy", rules.join("; ")];
  document.head.append(meta);
}
