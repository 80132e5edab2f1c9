/** Base64 in the alphabet for addresses, without padding. */

/** A function takes only so many arguments. */
const PIECE_BYTES = 0x8000;

export function toBase64(bytes: Uint8Array): string {
  let letters = "";
  for (let at = 0; at < bytes.length; at += PIECE_BYTES) {
    letters += String.fromCharCode(...bytes.subarray(at, at + PIECE_BYTES));
  }
  return btoa(letters).replace(/\+/g, "-").replace(/\//g, "_").replace(/=+$/, "");
}

/** Reads the usual alphabet too; throws on anything else. */
export function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  const letters = atob(text.replace(/-/g, "+").replace(/_/g, "/"));
  const bytes = new Uint8Array(letters.length);
  for (let at = 0; at < letters.length; at++) bytes[at] = letters.charCodeAt(at);
  return bytes;
}
