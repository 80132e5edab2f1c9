/** A given or a result, to be read: a matrix with its row and column numbers, a table or a number. */
import { useSignal } from "@preact/signals";
import { h, type JSX } from "preact";
import type { Pixel, SheetMatrix, SheetTable, SheetValue } from "../../engine/protocol";
import { formatMessage, t, type Message } from "../../i18n";
import { ARROWS } from "../../ui/numbers";
import { Spoken } from "../../ui/Spoken";
import { cellTexts, countFrom, piecesOf } from "./notation";

export function Notation({ text }: { text: string }): JSX.Element {
  return (
    <bdi class="notation" dir="ltr">
      {piecesOf(text).map(([part, script]) => (script ? h(script, null, part) : part))}
    </bdi>
  );
}

export function Notes({ notes }: { notes: Message[] }): JSX.Element | null {
  if (notes.length === 0) return null;
  return (
    <ul class="sheet-notes">
      {notes.map((note, at) => (
        <li key={at}>{formatMessage(note)}</li>
      ))}
    </ul>
  );
}

interface Props {
  label: string;
  /** The cell whose calculation is open, and the way to choose another. */
  chosen?: Pixel | null;
  onChoose?: (cell: Pixel) => void;
}

export function Value({ value, ...props }: Props & { value: SheetValue }): JSX.Element {
  if (value.type === "number") return <Notation text={value.text} />;
  if (value.type === "table") return <Table label={props.label} table={value} />;
  if (value.cells.length > 0) return <MatrixTable matrix={value} {...props} />;
  return <small>{t("homework.tooLarge", { rows: value.size[0], columns: value.size[1] })}</small>;
}

const isAt = (row: number, column: number, cell?: Pixel | null): boolean =>
  row === cell?.[0] && column === cell[1];

function MatrixTable({ label, matrix, chosen, onChoose }: Props & { matrix: SheetMatrix }): JSX.Element {
  const { size, first, origin, type } = matrix;
  const [texts, rowNumbers, cursor] = [
    cellTexts(matrix),
    countFrom(first[0], size[0]),
    useSignal<Pixel>([0, 0]),
  ];
  const start = texts[cursor.value[0]]?.[cursor.value[1]] ? cursor.value : ([0, 0] as Pixel);
  const choosing = (row: number, column: number): JSX.IntrinsicElements["td"] => ({
    tabIndex: isAt(row, column, start) ? 0 : -1,
    "aria-selected": isAt(row, column, chosen),
    onFocus: () => (cursor.value = [row, column]),
    onClick: () => onChoose?.([row, column]),
    onKeyDown(event) {
      const [arrow, body] = [ARROWS[event.key], event.currentTarget.closest("tbody")];
      if (arrow) body?.rows[row + arrow[0]]?.querySelectorAll("td")[column + arrow[1]]?.focus();
      else if (event.key === " " || event.key === "Enter") onChoose?.([row, column]);
      else return;
      event.preventDefault();
    },
  });
  return (
    <div class="sheet-scroll" dir="ltr" tabIndex={onChoose ? undefined : 0}>
      <table class="matrix" role={onChoose && "grid"} aria-label={label} style={{ "--columns": size[1] }}>
        <thead>
          <tr>
            <td />
            {countFrom(first[1], size[1]).map((number) => (
              <th key={number} scope="col">
                {number}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {texts.map((line, row) => (
            <tr key={row}>
              <th scope="row">{rowNumbers[row]}</th>
              {line.map((text, column) => (
                <td
                  key={column}
                  data-cell={type === "binary" ? text : undefined}
                  data-origin={isAt(row, column, origin) || undefined}
                  {...(onChoose && choosing(row, column))}
                >
                  <Spoken
                    shown={text}
                    spoken={isAt(row, column, origin) ? t("pixel.cell.origin", { value: text }) : text}
                  />
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

function Table({
  label,
  table: { titles, cells, count },
}: {
  label: string;
  table: SheetTable;
}): JSX.Element {
  return (
    <div class="sheet-scroll sheet-table" tabIndex={0}>
      <table aria-label={label}>
        <thead>
          <tr>
            {titles.map((title, at) => (
              <th key={at}>{formatMessage(title)}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {cells.map((line, row) => (
            <tr key={row}>
              {line.map((text, column) => (
                <td key={column}>
                  <bdi>{text}</bdi>
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      {(count > cells.length || count === 0) && <small>{t("figure.moreRows", { count })}</small>}
    </div>
  );
}
