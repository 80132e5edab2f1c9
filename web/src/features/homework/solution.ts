/** The worked solution as a document, and that as LaTeX, as HTML for a word processor, and as plain text. */
import type { CellCalculation, Pixel, SheetValue, WorkedSheet } from "../../engine/protocol";
import { formatMessage, t } from "../../i18n";
import { cellTexts, countFrom, givenTitle, piecesOf, resultTitle } from "./notation";

interface Grid {
  cells: string[][];
  /** Over the columns, and before the rows. */
  top?: string[];
  side?: string[];
  origin?: Pixel | null;
  isBinary?: boolean;
}

/** A paragraph, a formula, or a grid with its name. */
export type Block =
  { text: string } | { math: string; tex: string; grid?: Grid } | { caption: string; grid: Grid };

function valueBlocks(math: string, tex: string, value: SheetValue): Block[] {
  if (value.type === "number")
    return [{ math: `${math} = ${value.text}`, tex: `${tex} = ${texSigns(value.text)}` }];
  if (value.type === "table") {
    const more =
      value.count > value.cells.length ? [{ text: t("figure.moreRows", { count: value.count }) }] : [];
    return [{ math, tex, grid: { cells: value.cells, top: value.titles.map(formatMessage) } }, ...more];
  }
  const { size, first, origin } = value;
  if (value.cells.length === 0)
    return [{ math, tex }, { text: t("homework.tooLarge", { rows: size[0], columns: size[1] }) }];
  const [side, top] = [countFrom(first[0], size[0]), countFrom(first[1], size[1])];
  return [
    { math, tex, grid: { cells: cellTexts(value), top, side, origin, isBinary: value.type === "binary" } },
  ];
}

const calculationBlocks = ({ heading, note, stages }: CellCalculation): Block[] => [
  ...[heading, ...(note ? [note] : [])].map((message) => ({ text: formatMessage(message) })),
  ...stages.flatMap(({ title, grids, lines }) => [
    { text: formatMessage(title) },
    ...grids.flatMap(({ title, texts, origin }) =>
      texts ? [{ caption: formatMessage(title), grid: { cells: texts, origin } }] : [],
    ),
    ...lines.map((line) => ({ text: typeof line === "string" ? line : formatMessage(line) })),
  ]),
];

export interface Solved {
  courseTitle: string;
  /** As typed, for those that only the formula can read. */
  givens: Record<string, string>;
  worked: WorkedSheet;
  /** The open ones, by the text of their result. */
  calculations: Map<string, CellCalculation | undefined>;
}

export function blocksOf({ courseTitle, givens, worked, calculations }: Solved): Block[] {
  const hasOrigin = worked.givens.some(({ value }) => value && "origin" in value && value.origin);
  const notes = [...worked.givens.flatMap(({ notes }) => notes), ...worked.notes].map(formatMessage);
  return [
    ...worked.lines.map(({ text, tex }) => ({ math: text, tex })),
    { text: `${t("homework.course")}: ${courseTitle}` },
    ...worked.givens.flatMap(({ name, value }) =>
      value
        ? valueBlocks(givenTitle(name), texOf(givenTitle(name)), value)
        : [{ text: `${name} = ${givens[name] ?? ""}` }],
    ),
    ...(hasOrigin ? [{ text: t("homework.originMarked") }] : []),
    ...worked.results.flatMap((result) => {
      const [title, calculation] = [resultTitle(result), calculations.get(result.text)];
      const tex = title === result.text ? result.tex : `${texOf(result.name ?? "")} = ${result.tex}`;
      return [
        ...valueBlocks(title, tex, result.value),
        ...(calculation ? calculationBlocks(calculation) : []),
      ];
    }),
    ...[...new Set(notes)].map((text) => ({ text })),
  ];
}

/** Every row of a grid, with its numbers. */
function rowsOf(
  { cells, top, side, origin }: Grid,
  cell: (text: string) => string,
  heading = cell,
): string[][] {
  const body = cells.map((line, row) => [
    ...(side ? [heading(side[row] ?? "")] : []),
    ...line.map((text, column) => cell(row === origin?.[0] && column === origin[1] ? `[${text}]` : text)),
  ]);
  return top ? [[...(side ? [""] : []), ...top].map(heading), ...body] : body;
}

export function asText(blocks: Block[]): string {
  const lines = (grid: Grid): string[] => {
    const rows = rowsOf(grid, (text) => text);
    const widthOf = (column: number): number => Math.max(...rows.map((row) => row[column]?.length ?? 0));
    const widths = rows[0]?.map((_, column) => widthOf(column)) ?? [];
    const ruled = (row: string[]): string =>
      row
        .map((text, column) => text.padStart(widths[column] ?? 0) + (grid.side && column === 0 ? " |" : ""))
        .join(" ");
    const [first = "", ...rest] = rows.map(ruled);
    return [
      first,
      ...(grid.top ? [first.replace(/./g, (letter) => (letter === "|" ? "+" : "-"))] : []),
      ...rest,
    ];
  };
  const written = (block: Block): string => {
    if ("text" in block) return block.text;
    if ("caption" in block) return [block.caption, ...lines(block.grid)].join("\n");
    return block.grid ? [`${block.math} =`, ...lines(block.grid)].join("\n") : block.math;
  };
  return `${blocks.map(written).join("\n\n")}\n`;
}

const escapedHtml = (text: string): string =>
  text.replace(/[&<>"]/g, (letter) => `&#${letter.charCodeAt(0)};`);

/** Only attributes that Word keeps, and no styles, which the page's own policy would refuse in the preview. */
export function asHtml(blocks: Block[]): string {
  const table = (grid: Grid): string => {
    const cell = (text: string): string =>
      `<td align="center" width="28"${grid.isBinary && text.includes("1") ? ' bgcolor="#d0d0d0"' : ""}>${escapedHtml(text)}</td>`;
    const rows = rowsOf(grid, cell, (text) => `<th>${escapedHtml(text)}</th>`);
    return `<table dir="ltr" border="1" cellspacing="0" cellpadding="3">${rows.map((row) => `<tr>${row.join("")}</tr>`).join("")}</table>`;
  };
  const written = (block: Block): string => {
    if ("text" in block) return `<p dir="auto">${escapedHtml(block.text)}</p>`;
    if ("caption" in block) return `<p dir="auto">${escapedHtml(block.caption)}</p>${table(block.grid)}`;
    const math = piecesOf(block.math).map(([part, script]) =>
      script ? `<${script}>${escapedHtml(part)}</${script}>` : escapedHtml(part),
    );
    return `<p dir="ltr"><b>${math.join("")}${block.grid ? " =" : ""}</b></p>${block.grid ? table(block.grid) : ""}`;
  };
  return `<meta charset="utf-8">${blocks.map(written).join("\n")}`;
}

const TEX_SIGNS = new Map(
  String.raw`⊖\ominus ⊕\oplus ∘\circ •\bullet ⊛\circledast ⊗\otimes ⊙\odot ∪\cup ∩\cap ⋃\bigcup ⋂\bigcap −- ×\times ·\cdot ÷\div
    ≤\le ≥\ge ≠\ne ≈\approx ∈\in ∉\notin ⊆\subseteq ∅\emptyset ∞\infty √\surd →\to ∧\wedge ∨\vee ¬\neg ±\pm …\ldots °^\circ ²^2
    Σ\Sigma α\alpha β\beta γ\gamma δ\delta θ\theta μ\mu π\pi ρ\rho σ\sigma ⌊\lfloor ⌋\rfloor << >> |\vert`
    .split(/\s+/)
    .map((pair) => [pair.charAt(0), pair.slice(1)]),
);

const texSigns = (text: string): string =>
  text.replace(/./g, (letter) => (TEX_SIGNS.has(letter) ? `{${TEX_SIGNS.get(letter) ?? ""}}` : letter));

const texOf = (name: string): string =>
  piecesOf(name)
    .map(([part, script]) =>
      script ? `${script === "sub" ? "_" : "^"}{${texSigns(part)}}` : texSigns(part.replaceAll("_", "\\_")),
    )
    .join("");

const TEX_ESCAPES: Partial<Record<string, string>> = {
  "\\": "\\textbackslash{}",
  "^": "\\^{}",
  "~": "\\~{}",
  "\u0302": "\\^{}",
};

const texProse = (text: string): string =>
  text
    .replace(/[\u2066-\u2069]/g, "")
    .replace(/./g, (letter) =>
      TEX_SIGNS.has(letter)
        ? `\\(${TEX_SIGNS.get(letter) ?? ""}\\)`
        : (TEX_ESCAPES[letter] ?? letter.replace(/[#$%&_{}]/, "\\$&")),
    );

/** It needs the packages amsmath and amssymb. */
export function asLatex(blocks: Block[]): string {
  const array = (grid: Grid): string => {
    const cell = (text: string): string =>
      /\p{L}{2}/u.test(text)
        ? `\\text{${texProse(text)}}`
        : `{${texSigns(text)}}`.replace(/^\{([\d.]*)\}$/, "$1");
    const rows = rowsOf(grid, cell).map((row) => `  ${row.join(" & ")} \\\\`);
    const columns = (grid.side ? "r|" : "") + "c".repeat((grid.top ?? grid.cells[0] ?? []).length);
    if (grid.top) rows.splice(1, 0, "  \\hline");
    return [`\\begin{array}{${columns}}`, ...rows, "\\end{array}"].join("\n");
  };
  const written = (block: Block): string[] => {
    if ("text" in block) return [texProse(block.text)];
    if ("caption" in block)
      return [`\\[ \\text{${texProse(block.caption)}} \\quad\n${array(block.grid)} \\]`];
    return [`\\[ ${block.tex}${block.grid ? ` =\n${array(block.grid)}` : ""} \\]`];
  };
  return `% \\usepackage{amsmath, amssymb}\n${blocks.flatMap(written).join("\n\n")}\n`;
}
