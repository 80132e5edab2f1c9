/** Hand a file to the browser's downloads. */
export function saveFile(name: string, content: BlobPart, type = "application/octet-stream"): void {
  const anchor = document.createElement("a");
  anchor.href = URL.createObjectURL(new Blob([content], { type }));
  anchor.download = name;
  anchor.click();
  setTimeout(() => URL.revokeObjectURL(anchor.href), 60_000);
}
