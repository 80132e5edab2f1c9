import type { JSX } from "preact";
import type { PanelContent } from "../../engine/protocol";
import { t } from "../../i18n";
import { Spoken } from "../../ui/Spoken";

export function Panel({ title, content }: { title: string; content: PanelContent }): JSX.Element {
  const { size, texts, shades, origin, image, path } = content;
  const cell = (text: string, row: number, column: number): JSX.Element => {
    const [shade, isOrigin] = [shades?.[row]?.[column] ?? 0, row === origin?.[0] && column === origin[1]];
    return (
      <td
        key={column}
        style={{ "--shade": shade }}
        data-full={shade === 1 || undefined}
        data-origin={isOrigin || undefined}
      >
        <Spoken shown={text} spoken={isOrigin ? t("pixel.cell.origin", { value: text }) : text} />
      </td>
    );
  };
  return (
    <figure class="drawn" data-image={image ? "" : undefined}>
      <figcaption>{title}</figcaption>
      <div dir="ltr" style={{ "--columns": size[1] }}>
        {texts ? (
          <table aria-label={title}>
            <tbody>
              {texts.map((line, row) => (
                <tr key={row}>{line.map((text, column) => cell(text, row, column))}</tr>
              ))}
            </tbody>
          </table>
        ) : (
          <img src={`data:image/webp;base64,${image ?? ""}`} alt={title} width={size[1]} height={size[0]} />
        )}
        {path && (
          <svg viewBox={`-0.5 -0.5 ${size[1]} ${size[0]}`} preserveAspectRatio="none" aria-hidden>
            <path d={path} />
          </svg>
        )}
      </div>
    </figure>
  );
}
