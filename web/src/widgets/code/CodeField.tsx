/** A Python step's code. It runs when the user says so, and at no other time. */
import { batch, signal } from "@preact/signals";
import { Play } from "lucide-preact";
import type { JSX } from "preact";
import { approvedCode, approveCode } from "../../engine/sandbox";
import { t } from "../../i18n";
import { runAgain, scene } from "../../state/view/scene";
import { Button } from "../../ui/controls";
import { Editor } from "./Editor";
import { failedLineOf } from "./failure";

interface Props {
  label: string;
  step: string;
  code: string;
  onChange: (code: string) => void;
}

/** What has been typed but not run, by step and by the code that it started from. It outlives the form. */
const drafts = signal<Partial<Record<string, string>>>({});

export function CodeField({ label, step, code, onChange }: Props): JSX.Element {
  const key = `${step}\n${code}`;
  const draft = drafts.value[key] ?? code;
  const { error, steps = [] } = scene.value ?? {};
  const hasFailed = error?.step && steps[error.step - 1]?.id === step && draft === code;
  const run = (): void =>
    batch(() => {
      const typed = drafts.value[key] ?? code;
      approveCode(typed);
      drafts.value = { ...drafts.value, [key]: undefined };
      if (typed === code) runAgain();
      else onChange(typed);
    });
  return (
    <div class="code-field">
      <Editor
        label={label}
        code={draft}
        failedLine={hasFailed ? failedLineOf(error.message) : undefined}
        onChange={(text) => (drafts.value = { ...drafts.value, [key]: text })}
        onRun={run}
      />
      <Button
        icon={Play}
        label={t(approvedCode.value.has(code) ? "code.run" : "code.agree")}
        showsLabel
        primary
        onClick={run}
      />
      <small>{t("code.hint")}</small>
    </div>
  );
}
