/** A link and an iframe for some content, with the settings that go with them, and a live preview. */
import { useSignal } from "@preact/signals";
import type { ComponentChildren, JSX } from "preact";
import { site } from "../../engine/catalogue";
import { offlineCopy } from "../../engine/copy";
import { BASE } from "../../engine/download";
import { t } from "../../i18n";
import { fragmentOf, type Pairs } from "../../state/page/address";
import { Field, Segmented, Select } from "../../ui/controls";
import { Copyable } from "../../ui/Copyable";
import { clamp } from "../../ui/numbers";
import { NumberBox } from "../../ui/Slider";
import "./sharing.css";

const FORMS = ["link", "iframe", "element"] as const;

interface Props {
  pairs: Pairs;
  /** Further keys, and their controls, for an embed alone. */
  embedPairs?: Pairs;
  /** Whether a picture is left out. */
  isPartial?: boolean;
  children?: ComponentChildren;
}

export function ShareForms({ pairs, embedPairs = [], isPartial, children }: Props): JSX.Element {
  const form = useSignal<(typeof FORMS)[number]>("link");
  const [lang, theme, height] = [useSignal(""), useSignal(""), useSignal(520)];
  if (offlineCopy) return <p>{t("share.inCopy")}</p>;
  const settings = Object.entries({ lang: lang.value, theme: theme.value }).filter(([, value]) => value);
  const isEmbed = form.value !== "link";
  const [plain, embedded] = [
    fragmentOf([...settings, ...pairs]),
    fragmentOf([["embed", "1"], ...settings, ...embedPairs, ...pairs]),
  ];
  const [page, pixels] = [new URL(location.pathname, location.href).href, clamp(height.value, 240, 2000)];
  const quoted = (text: string): string => `"${text.replace(/&/g, "&amp;")}"`;
  const texts = {
    link: `${page}#${plain}`,
    iframe: `<iframe src=${quoted(`${page}#${embedded}`)} title="Morpholab" width="100%" height="${pixels}" loading="lazy" allow="clipboard-write" style="border:0"></iframe>`,
    element: `<script src="${BASE}morpho-lab.js"></script>\n<morpho-lab link=${quoted(embedded)}></morpho-lab>`,
  };
  const reader = ["", t("share.readers")] as const;
  return (
    <>
      <Segmented
        label={t("share.form")}
        value={form.value}
        options={FORMS.map((name) => [name, t(`share.form.${name}`)] as const)}
        onChange={(next) => (form.value = next)}
      />
      <div class="share-settings">
        <Field label={t("app.language")}>
          <Select
            label={t("app.language")}
            value={lang.value}
            options={[
              reader,
              ...Object.entries(site.languages).map(([code, { name }]) => [code, name] as const),
            ]}
            onChange={(next) => (lang.value = next)}
          />
        </Field>
        <Field label={t("share.theme")}>
          <Select
            label={t("share.theme")}
            value={theme.value}
            options={[reader, ["light", t("app.light")], ["dark", t("app.dark")]]}
            onChange={(next) => (theme.value = next)}
          />
        </Field>
        {form.value === "iframe" && (
          <Field label={t("share.height")}>
            <NumberBox
              label={t("share.height")}
              value={height.value}
              step={1}
              onChange={(next) => (height.value = Math.round(next ?? 520))}
            />
          </Field>
        )}
      </div>
      {isEmbed && children}
      <Copyable label={t(`share.text.${form.value}`)} text={texts[form.value]} rows={2} />
      {(isEmbed || !isPartial) && <small>{t(`share.hint.${form.value}`)}</small>}
      {/* The query, because browsers refuse to frame the very address that they are at. */}
      <iframe
        key={embedded}
        class="share-preview"
        title={t("share.preview")}
        src={`?preview#${embedded}`}
        height={isEmbed ? pixels : 360}
      />
    </>
  );
}
