/** Whether this is an embed, and what its reader may do. Both are fixed when the page opens. */
import { keys } from "./address";

export const CONTROLS = ["params", "steps", "picture", "explain", "download"] as const;
export type Control = (typeof CONTROLS)[number];
export const USUAL_CONTROLS: Control[] = ["params", "explain"];

export const isEmbed = keys.peek().get("embed") === "1";
const allowed: string[] = keys.peek().get("controls")?.split(",") ?? USUAL_CONTROLS;

export const allows = (control: Control): boolean => !isEmbed || allowed.includes(control);
