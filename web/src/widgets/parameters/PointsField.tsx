import { Plus, X } from "lucide-preact";
import type { JSX } from "preact";
import { useLayoutEffect } from "preact/hooks";
import type { Size } from "../../engine/protocol";
import { t } from "../../i18n";
import type { Side } from "../../state/view/points";
import { viewMode, openPointFields } from "../../state/view/settings";
import { Button, Field } from "../../ui/controls";
import { NumberBox } from "../../ui/Slider";
import "./points.css";

interface Props {
  label: string;
  help: string;
  on: Side | null;
  points: Size[];
  onChange: (points: Size[] | null) => void;
}

export function PointsField({ label, help, on, points, onChange }: Props): JSX.Element {
  useLayoutEffect(() => {
    if (!on) return;
    viewMode.value = "side"; // both sides of the step must be in sight
    openPointFields.value++;
    return () => openPointFields.value--;
  }, [on]);
  const replace = (index: number, ...by: Size[]): void => {
    const next = points.flatMap((point, at) => (at === index ? by : [point]));
    onChange(next.length > 0 ? next : null);
  };
  return (
    <Field label={label} help={`${t(`points.hint.${on ?? "any"}`)} ${help}`}>
      {points.map(([row, column], index) => {
        const number = index + 1;
        return (
          <div key={index} class="point">
            <NumberBox
              label={t("points.row", { number })}
              value={row}
              step={1}
              onChange={(to) => replace(index, [to ?? row, column])}
            />
            <NumberBox
              label={t("points.column", { number })}
              value={column}
              step={1}
              onChange={(to) => replace(index, [row, to ?? column])}
            />
            <Button
              icon={X}
              label={t("points.remove", { number })}
              caption={t("caption.remove")}
              quiet
              onClick={() => replace(index)}
            />
          </div>
        );
      })}
      <Button icon={Plus} label={t("points.add")} showsLabel onClick={() => onChange([...points, [0, 0]])} />
    </Field>
  );
}
