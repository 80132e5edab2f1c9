import type { JSX } from "preact";
import { t } from "../../i18n";
import { Field, Select } from "../../ui/controls";

const SUFFIXES = ["png", "tiff", "jpg", "webp", "gif", "bmp", "pcx", "pnm", "img", "npy", "csv"] as const;

export function FormatChoice(props: { value: string; onChange: (suffix: string) => unknown }): JSX.Element {
  const options = SUFFIXES.map((suffix) => [suffix, t(`format.${suffix}`)] as const);
  return (
    <Field label={t("save.format")}>
      <Select label={t("save.format")} options={options} {...props} />
    </Field>
  );
}
