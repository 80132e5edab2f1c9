import { signal } from "@preact/signals";
import type { FunctionComponent, JSX } from "preact";
import { t } from "../i18n";

/** A component whose code is fetched when it is first shown. */
export function lazy<Props extends object>(
  load: () => Promise<FunctionComponent<Props>>,
): (props: Props) => JSX.Element | null {
  const loaded = signal<{ View: FunctionComponent<Props> } | "failed" | null>(null);
  let loading: Promise<unknown> | undefined;
  return (props) => {
    loading ??= load().then(
      (View) => (loaded.value = { View }),
      () => (loaded.value = "failed"),
    );
    if (loaded.value === "failed") return <p role="alert">{t("download.part")}</p>;
    return loaded.value && <loaded.value.View {...props} />;
  };
}
