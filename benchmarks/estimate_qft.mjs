// node estimate_qft.mjs PACKAGE N: gives the circuit of examples/qft.pqm to the resource estimator of qsharp-lang.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

const [folder, size] = process.argv.slice(2);
const n = Number(size);

const source = `
operation Main() : Unit {
  let n = ${n};
  use qs = Qubit[n];
  for i in 0..n-1 {
    H(qs[i]);
    for j in i+1..n-1 { Controlled R1Frac([qs[j]], (1, j-i, qs[i])); }
  }
  for i in 0..n/2-1 { SWAP(qs[i], qs[n-1-i]); }
}`;

const { getCompiler, loadWasmModule } = await import(pathToFileURL(join(folder, "dist/main.js")));
await loadWasmModule(readFileSync(join(folder, "lib/web/qsc_wasm_bg.wasm")));
const compiler = await getCompiler();
const program = { sources: [["qft.qs", source]], languageFeatures: [] };
const [estimate] = JSON.parse(await compiler.getEstimates(program, "", "[{}]"));
if (estimate.logicalCounts?.numQubits !== n) throw new Error(`no estimate: ${JSON.stringify(estimate)}`);
console.log(estimate.logicalCounts);
