import { useSignal } from "@preact/signals";
import type { Token } from "marked";
import type { ComponentChildren, JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { FigurePreview } from "../../engine/protocol";
import { t } from "../../i18n";
import { useLoaded } from "../../ui/hooks";
import { Exercise } from "./Exercise";
import { quoted } from "./figures";
import { fetchPreviews, isNewer, type Library } from "./library";
import { LiveFigure } from "./LiveFigure";
import { rendered } from "./Markdown";
import { isBlock, tokensOf } from "./parse";

interface Props {
  text: string;
  library: Library;
  /** Of its figures, in order; undefined while they are on their way. */
  previews: (FigurePreview | null)[] | undefined;
}

export function Lesson({ text, library, previews }: Props): JSX.Element {
  const tokens = useMemo(() => tokensOf(text), [text]);
  const made = useSignal<Partial<Record<string, FigurePreview>>>({});
  if (isNewer(text)) return <p class="problem">{t("course.newer")}</p>;
  const figures = tokens.filter((token) => isBlock(token, "figure"));
  const special = (token: Token): ComponentChildren => {
    const at = (figures as Token[]).indexOf(token);
    if (isBlock(token, "figure") && at >= 0) {
      const onFirst = (preview: FigurePreview): unknown =>
        (made.value = { ...made.value, [token.text]: preview });
      return (
        <LiveFigure
          key={`${at}:${token.text}`}
          text={token.text}
          number={at + 1}
          preview={previews && (previews[at] ?? null)}
          onFirst={onFirst}
        />
      );
    }
    const id = token.type === "code" ? (token.text as string).trim() : "";
    if (isBlock(token, "exercise")) return <Exercise key={id} id={id} library={library} />;
    return isBlock(token, "lesson") ? <BuiltIn key={id} id={id} library={library} /> : undefined;
  };
  const known = figures.map((token, at) => previews?.[at] ?? made.value[token.text]);
  return (
    <div class="lesson">
      {rendered(tokens, { formulas: library.formulas, special, quoted: (words) => quoted(words, known) })}
    </div>
  );
}

export function BuiltIn({ id, library }: { id: string; library: Library }): JSX.Element {
  const lesson = library.lessons.find((one) => one.id === id);
  const { value, error } = useLoaded(() => fetchPreviews(lesson?.id ?? ""), []);
  if (!lesson) return <p class="problem">{t("course.noLesson", { name: id.slice(0, 40) })}</p>;
  return <Lesson text={lesson.text} library={library} previews={error ? [] : value} />;
}
