/** CodeMirror, for Python. */
import { defaultKeymap, history, historyKeymap, indentWithTab } from "@codemirror/commands";
import { pythonLanguage } from "@codemirror/lang-python";
import { bracketMatching, HighlightStyle, indentUnit, syntaxHighlighting } from "@codemirror/language";
import { Compartment } from "@codemirror/state";
import { Decoration, EditorView, highlightSpecialChars, keymap, lineNumbers } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import type { JSX } from "preact";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import "./code.css";

interface Props {
  label: string;
  code: string;
  /** From 1. */
  failedLine?: number;
  onChange: (code: string) => void;
  onRun: () => void;
}

const look = [
  EditorView.theme({
    "&": { maxHeight: "22rem", color: "var(--text)", fontSize: "var(--text-typed, 0.8rem)" },
    "&.cm-focused": { outline: "2px solid var(--accent)" },
    ".cm-scroller": { fontFamily: "var(--font-code)" },
    ".cm-content": { minHeight: "6rem", caretColor: "var(--text)" },
    ".cm-gutters": { border: "0", background: "var(--surface-sunken)", color: "var(--text-soft)" },
    ".failed": { background: "var(--danger-soft)", textDecoration: "underline wavy var(--danger)" },
  }),
  syntaxHighlighting(
    HighlightStyle.define([
      { tag: tags.keyword, color: "var(--code-keyword)" },
      { tag: [tags.string, tags.number, tags.bool], color: "var(--accent)" },
      { tag: tags.comment, color: "var(--text-soft)" },
    ]),
  ),
];

export function Editor(props: Props): JSX.Element {
  const [host, view, latest] = [useRef<HTMLDivElement>(null), useRef<EditorView>(), useRef(props)];
  const marks = useMemo(() => new Compartment(), []);
  latest.current = props;

  useLayoutEffect(() => {
    // In a shadow root CodeMirror adopts its style sheet; elsewhere it adds one, which the page's policy forbids.
    const root = host.current?.attachShadow({ mode: "open" });
    const run = (): boolean => (latest.current.onRun(), true);
    const extensions = [
      look,
      pythonLanguage,
      indentUnit.of("    "),
      lineNumbers(),
      highlightSpecialChars(),
      history(),
      bracketMatching(),
      EditorView.lineWrapping, // so that no line can hide anything out of sight
      EditorView.contentAttributes.of({ "aria-label": props.label }),
      keymap.of([{ key: "Mod-Enter", run }, ...defaultKeymap, ...historyKeymap, indentWithTab]),
      marks.of([]),
      EditorView.updateListener.of(({ docChanged, state }) => {
        if (docChanged) latest.current.onChange(state.doc.toString());
      }),
    ];
    view.current = new EditorView({ doc: props.code, root, parent: root, extensions });
    return () => view.current?.destroy();
  }, []);

  useLayoutEffect(() => {
    const editor = view.current;
    if (!editor) return;
    if (editor.state.doc.toString() !== props.code) {
      editor.dispatch({ changes: { from: 0, to: editor.state.doc.length, insert: props.code } });
    }
    const { doc } = editor.state;
    const lines = props.failedLine && props.failedLine <= doc.lines ? [doc.line(props.failedLine)] : [];
    const failed = Decoration.set(lines.map(({ from }) => Decoration.line({ class: "failed" }).range(from)));
    editor.dispatch({ effects: marks.reconfigure(EditorView.decorations.of(failed)) });
  }, [props.code, props.failedLine]);

  return <div ref={host} class="editor" dir="ltr" />;
}
