// pqm-analyze, and the two simulators that its exports are given to.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

import { getCompiler, getDebugService, loadWasmModule, QscEventTarget } from "qsharp-lang";
import QuantumCircuit from "quantum-circuit";

export const root = fileURLToPath(new URL("../..", import.meta.url));
const tool = process.env.PQM_ANALYZE ?? `${root}build/pqm-analyze`;

await loadWasmModule(readFileSync(new URL("node_modules/qsharp-lang/lib/web/qsc_wasm_bg.wasm", import.meta.url)));
const compiler = await getCompiler();

export function exportFile(path, format, ...flags) {
  return execFileSync(tool, ["export", path, "--to", format, ...flags], { cwd: root, encoding: "utf8", stdio: "pipe" });
}

export function exportSource(source, format, language = "pqm") {
  return execFileSync(tool, ["export", "-", "--from", language, "--to", format], { input: source, encoding: "utf8" });
}

const qubitDeclaration = /^(?:qreg q\[(\d+)\]|qubit\[(\d+)\] q);\n/m;

function qubitCountOf(qasm) {
  const [, inTwo, inThree] = qasm.match(qubitDeclaration);
  return Number(inTwo ?? inThree);
}

/** The program started in a basis state. Here and below, bit i of a state's number is q[i]. */
export function startingFrom(state, qasm) {
  const flips = [...Array(qubitCountOf(qasm)).keys()].filter((i) => (state >> i) & 1).map((i) => `x q[${i}];\n`);
  return qasm.replace(qubitDeclaration, (declaration) => declaration + flips.join(""));
}

const programOf = (qasm) => ({ sources: [["export.qasm", qasm]], languageFeatures: [], projectType: "openqasm" });

/** Runs either version on qsharp-lang, and gives the state in which each shot finds the qubits. */
export async function measureWithQsharp(qasm, shots = 1) {
  const count = qubitCountOf(qasm);
  const measure = qasm.startsWith("OPENQASM 2")
    ? `creg seen[${count}];\nmeasure q -> seen;\n`
    : `output bit[${count}] seen;\nseen = measure q;\n`;
  const events = new QscEventTarget(true);
  await compiler.run(programOf(qasm + measure), "", shots, events);
  return events.getResults().map(({ success, result }) => {
    if (!success) throw new Error(result.message);
    const bits = result.match(/\[[^\]]*\]/g).at(-1).match(/Zero|One/g);
    return bits.reduce((state, bit, i) => state + (bit === "One" ? 2 ** i : 0), 0);
  });
}

/** The final amplitudes, as [re, im], from qsharp-lang's debugger stopped on a last statement. */
export async function stateWithQsharp(qasm) {
  const session = await getDebugService();
  try {
    const failure = await session.loadProgram(programOf(`${qasm}reset q;\n`), undefined);
    if (failure) throw new Error(failure);
    const lastLine = qasm.split("\n").length - 1;
    const stop = (await session.getBreakpoints("export.qasm")).find(({ range }) => range.start.line === lastLine);
    await session.evalContinue([stop.id], new QscEventTarget(false));
    const state = Array.from({ length: 2 ** qubitCountOf(qasm) }, () => [0, 0]);
    for (const { name, value } of await session.captureQuantumState()) {
      const number = parseInt([...name.match(/[01]+/)[0]].reverse().join(""), 2);
      state[number] = value.replaceAll("−", "-").match(/[-+]?[\d.]+/g).map(Number);
    }
    return state;
  } finally {
    await session.dispose();
  }
}

/** The final amplitudes of a version 2 program, as [re, im], from quantum-circuit. */
export function stateWithQuantumCircuit(qasm) {
  const circuit = new QuantumCircuit(qubitCountOf(qasm));
  circuit.importQASM(qasm, (errors) => {
    if (errors.length > 0) throw new Error(JSON.stringify(errors));
  });
  circuit.run();
  return Array.from({ length: 2 ** qubitCountOf(qasm) }, (_, i) => [circuit.state[i]?.re ?? 0, circuit.state[i]?.im ?? 0]);
}
