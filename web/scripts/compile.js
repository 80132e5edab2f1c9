// Usage: node compile.js SOURCE.zip TARGET.zip
// Runs tools/compile_archive.py in the same Pyodide that the page will run.
import { readFileSync, writeFileSync } from "node:fs";
import { argv } from "node:process";
import { URL } from "node:url";
import { loadPyodide } from "pyodide";

const [source, target] = argv.slice(2);
const python = await loadPyodide();
python.runPython(readFileSync(new URL("../../tools/compile_archive.py", import.meta.url), "utf8"));
python.FS.writeFile("/tmp/source.zip", readFileSync(source));
python.runPython('compile_archive("/tmp/source.zip", "/tmp/target.zip")');
writeFileSync(target, python.FS.readFile("/tmp/target.zip"));
