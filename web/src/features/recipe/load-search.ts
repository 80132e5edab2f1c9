/** The search, with its library and its names, is not part of the first screen's code. */
export const loadSearch = () => import("./search");

/** The ids of the operations that the palette lists for this text, in its order. */
export async function searchIds(text: string): Promise<string[]> {
  if (typeof text !== "string") throw new TypeError('The search needs a text, such as "erosion".');
  return (await loadSearch()).search(text).map(({ id }) => id);
}
