import type { JSX } from "preact";

/** Text that a screen reader says in other words. Those come from the style sheet, so a copy never holds them. */
export function Spoken({ shown, spoken }: { shown: string; spoken: string }): JSX.Element {
  if (shown === spoken) return <>{shown}</>;
  return (
    <>
      <span aria-hidden>{shown}</span>
      <span class="visually-hidden" data-spoken={spoken} />
    </>
  );
}
