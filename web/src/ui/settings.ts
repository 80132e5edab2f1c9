/** Small things that are kept in local storage, where there is any. */

export function readSetting(name: string): string | null {
  try {
    return localStorage.getItem(`morpholab.${name}`);
  } catch {
    return null;
  }
}

/** False if it will last for this visit only. */
export function writeSetting(name: string, value: string): boolean {
  try {
    localStorage.setItem(`morpholab.${name}`, value);
    return true;
  } catch {
    return false;
  }
}
