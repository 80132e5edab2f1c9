/** Four bytes in five letters, none of which means anything to HTML. tools/copies.py writes the same. */
const [FIRST, LESS_THAN, TILDE] = [40, 60, 126];

export function toBase85(bytes: Uint8Array): Uint8Array<ArrayBuffer> {
  const words = new Uint32Array(Math.ceil(bytes.length / 4));
  new Uint8Array(words.buffer).set(bytes);
  const letters = new Uint8Array(5 * words.length);
  words.forEach((word, at) => {
    for (let digit = 0; digit < 5; digit++, word = Math.floor(word / 85)) {
      const letter = FIRST + (word % 85);
      letters[5 * at + digit] = letter === LESS_THAN ? TILDE : letter;
    }
  });
  return letters;
}

export function fromBase85(text: string, size: number): Uint8Array<ArrayBuffer> {
  const words = new Uint32Array(Math.ceil(size / 4));
  for (let at = 0; at < words.length; at++) {
    let word = 0;
    for (let digit = 4; digit >= 0; digit--) {
      const letter = text.charCodeAt(5 * at + digit);
      word = 85 * word + (letter === TILDE ? LESS_THAN : letter) - FIRST;
    }
    words[at] = word;
  }
  return new Uint8Array(words.buffer, 0, size);
}
