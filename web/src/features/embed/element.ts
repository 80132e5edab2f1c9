/** `<morpho-lab>`: an embed that sizes itself, with the messages as methods. It is built as morpho-lab.js. */

const KEYS = [
  "sample",
  "grid",
  "matrix",
  "recipe",
  "view",
  "step",
  "tab",
  "pixel",
  "lesson",
  "exercise",
  "lang",
  "theme",
  "controls",
];
const page = new URL(".", (document.currentScript as HTMLScriptElement).src).href;

interface FrameMessage {
  morpholab?: number;
  type: "reply" | "event";
  id: number;
  event: string;
  height: number;
  result?: unknown;
  error?: string;
}

class MorphoLab extends HTMLElement {
  static observedAttributes = ["link", ...KEYS];
  private frame = document.createElement("iframe");
  private readonly waiting = new Map<number, (reply: Pick<FrameMessage, "result" | "error">) => void>();
  private unsent: object[] | null = [];
  private requests = 0;

  connectedCallback(): void {
    addEventListener("message", this.listen);
    this.load();
  }

  disconnectedCallback(): void {
    removeEventListener("message", this.listen);
  }

  attributeChangedCallback(): void {
    if (this.frame.isConnected) this.load();
  }

  setPicture(picture: object): Promise<unknown> {
    return this.request({ ...picture, type: "set-picture" });
  }

  setRecipe(recipe: object | string): Promise<unknown> {
    return this.request({ type: "set-recipe", recipe });
  }

  getResult(): Promise<unknown> {
    return this.request({ type: "get-result" });
  }

  reset(): Promise<unknown> {
    return this.request({ type: "reset" });
  }

  private load(): void {
    if (!this.unsent)
      for (const settle of this.waiting.values()) settle({ error: "The embed was loaded anew." });
    const keys = new URLSearchParams(this.getAttribute("link")?.replace(/^.*?#/, "") ?? "");
    for (const key of KEYS) if (this.hasAttribute(key)) keys.set(key, this.getAttribute(key) ?? "");
    keys.set("embed", "1");
    [this.frame, this.unsent] = [document.createElement("iframe"), this.unsent ?? []];
    Object.assign(this.frame, {
      src: `${page}#${keys.toString()}`,
      title: this.title || "Morpholab",
      loading: "lazy",
      allow: "clipboard-write",
    });
    Object.assign(this.frame.style, { display: "block", width: "100%", height: "480px", border: "0" });
    (this.shadowRoot ?? this.attachShadow({ mode: "open" })).replaceChildren(this.frame);
  }

  private request(request: object): Promise<unknown> {
    const id = ++this.requests;
    const message = { ...request, morpholab: 1, id };
    this.frame.loading = "eager";
    if (this.unsent) this.unsent.push(message);
    else this.send(message);
    return new Promise((resolve, reject) => {
      this.waiting.set(id, ({ result, error }) => {
        this.waiting.delete(id);
        if (error === undefined) resolve(result);
        else reject(new Error(error));
      });
    });
  }

  private send(message: object): void {
    this.frame.contentWindow?.postMessage(message, new URL(page).origin);
  }

  private readonly listen = ({ source, data }: MessageEvent<FrameMessage | null>): void => {
    if (source !== this.frame.contentWindow || data?.morpholab !== 1) return;
    if (data.type === "reply") {
      this.waiting.get(data.id)?.(data);
      return;
    }
    if (data.event === "resize") this.frame.style.height = `${data.height}px`;
    if (data.event === "loaded") {
      for (const message of this.unsent ?? []) this.send(message);
      this.unsent = null;
    }
    this.dispatchEvent(new CustomEvent(data.event));
  };
}

if (!customElements.get("morpho-lab")) customElements.define("morpho-lab", MorphoLab);
export {};
