/** Moving a step by its grip. Pointer events, since native drag and drop does not work by touch. */
import { signal } from "@preact/signals";
import type { DOMAttributes } from "preact";
import { moved } from "../../state/work/edits";
import { editRecipe } from "../../state/work/work";
import { ARROWS } from "../../ui/numbers";

const drag = signal<{ from: number; to: number; start: number; offset: number } | null>(null);

/** How the step at `index` looks during a drag: moved by `offset`, or with a line where the drop would be. */
export function dragOf(index: number): { drop?: "before" | "after"; offset?: number } {
  if (drag.value?.from === index) return { offset: drag.value.offset };
  return drag.value?.to === index ? { drop: index < drag.value.from ? "before" : "after" } : {};
}

export function gripHandlers(index: number): DOMAttributes<HTMLButtonElement> {
  return {
    onKeyDown(event) {
      const [down, grip] = [ARROWS[event.key]?.[0], event.currentTarget];
      if (!down) return;
      event.preventDefault();
      editRecipe((recipe) => moved(recipe, index, index + down));
      setTimeout(() => grip.focus()); // moving a node in the document takes its focus away
    },
    onPointerDown(event) {
      event.currentTarget.setPointerCapture(event.pointerId);
      drag.value = { from: index, to: index, start: event.clientY, offset: 0 };
    },
    onPointerMove({ clientY, currentTarget }) {
      if (!drag.value) return;
      const cards = Array.from(currentTarget.closest("ol")?.children ?? []);
      const passed = cards.filter((card, at) => {
        const { top, height } = card.getBoundingClientRect();
        return at !== index && top + height / 2 < clientY;
      });
      drag.value = { ...drag.value, to: passed.length, offset: clientY - drag.value.start };
    },
    onPointerUp() {
      const to = drag.value?.to ?? index;
      if (to !== index) editRecipe((recipe) => moved(recipe, index, to));
      drag.value = null;
    },
    onPointerCancel() {
      drag.value = null;
    },
  };
}
