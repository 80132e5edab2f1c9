/** Typing or pasting a picture as a matrix. */
import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { t } from "../../i18n";
import { openPicture } from "../../state/actions/open";
import { sourceOfText, type Source } from "../../state/work/sources";
import { work } from "../../state/work/work";
import { Button } from "../../ui/controls";
import { Dialog } from "../../ui/Dialog";
import { messageOf } from "../../ui/errors";

const EXAMPLE = "10 10 10 80 80\n10 10 10 80 80\n10 10 80 80 80";

function textOf(source: Source | undefined): string {
  if (source?.type === "grid") return source.rows.map((row) => Array.from(row).join(" ")).join("\n");
  return source?.type === "matrix" ? source.rows.join("\n") : "";
}

export function TypeDialog({ name, onClose }: { name: string; onClose: () => void }): JSX.Element {
  const text = useSignal(textOf(work.peek().pictures[name]));
  const [problem, isWaiting] = [useSignal(""), useSignal(false)];
  const submit = (): void => {
    [problem.value, isWaiting.value] = ["", true];
    openPicture(sourceOfText(text.value), name).then(onClose, (error: unknown) => {
      [problem.value, isWaiting.value] = [messageOf(error), false];
    });
  };
  return (
    <Dialog title={t("type.title")} onClose={onClose}>
      <textarea
        dir="ltr"
        rows={9}
        wrap="off"
        autofocus
        spellcheck={false}
        autocapitalize="off"
        aria-label={t("type.label")}
        placeholder={EXAMPLE}
        value={text.value}
        onInput={(event) => (text.value = event.currentTarget.value)}
        onKeyDown={(event) => event.key === "Enter" && (event.ctrlKey || event.metaKey) && submit()}
      />
      <small>{t("type.hint")}</small>
      {problem.value && (
        <p class="problem" role="alert">
          {problem.value}
        </p>
      )}
      <div class="dialog-actions">
        <Button label={t("type.use")} primary disabled={isWaiting.value} onClick={submit} />
      </div>
    </Dialog>
  );
}
