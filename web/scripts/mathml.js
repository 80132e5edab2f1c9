// Usage: node mathml.js REQUEST.json
// Prints the MathML of each formula, or what is wrong with it, for tools/mathml.py.
import { readFileSync } from "node:fs";
import { argv, stdout } from "node:process";
import temml from "temml";

const { formulas, display } = JSON.parse(readFileSync(argv[2], "utf8"));
const convert = (tex) => {
  try {
    return { mathml: temml.renderToString(tex, { displayMode: display, throwOnError: true }) };
  } catch (error) {
    return { error: error.message };
  }
};
stdout.write(JSON.stringify(formulas.map(convert)));
