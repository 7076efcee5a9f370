import assert from "node:assert/strict";
import { test } from "node:test";

import {
  exportFile,
  exportSource,
  measureWithQsharp,
  startingFrom,
  stateWithQsharp,
  stateWithQuantumCircuit,
} from "./clients.js";

const { PI, cos, sin, sqrt, SQRT1_2 } = Math;
const range = (count) => [...Array(count).keys()];
const polar = (size, angle) => [size * cos(angle), size * sin(angle)];
const times = ([a, b], [c, d]) => [a * c - b * d, a * d + b * c];
const plus = ([a, b], [c, d]) => [a + c, b + d];
const conjugate = ([a, b]) => [a, -b];

const simulators = { qasm2: stateWithQuantumCircuit, qasm3: stateWithQsharp };

/** Up to a global phase, and to the four decimals that qsharp-lang shows. */
function assertSameState(actual, expected, message) {
  const overlap = expected.map((amplitude, i) => times(conjugate(amplitude), actual[i])).reduce(plus);
  const phase = polar(1, Math.atan2(overlap[1], overlap[0]));
  expected.forEach((amplitude, i) => {
    const [re, im] = times(amplitude, phase);
    assert.ok(Math.hypot(re - actual[i][0], im - actual[i][1]) < 3e-4, `${message}: amplitude ${i} is ${actual[i]}`);
  });
}

for (const format of ["qasm2", "qasm3"]) {
  test(`${format}: the adder adds`, async () => {
    const allOfTwoBits = range(16).map((both) => [2, both % 4, both >> 2]);
    for (const [n, a, b] of [...allOfTwoBits, [6, 63, 1], [6, 45, 27], [6, 63, 63]]) {
      const adder = exportFile("tests/programs/lib/adder.pqm", format, "--entry", "add", "--param", `n=${n}`);
      // The qubits are a, then b with the carry above it, then an ancilla that must end as 0.
      const program = startingFrom(a + (b << n), adder);
      const expected = a + ((a + b) << n);
      assert.deepEqual(await measureWithQsharp(program), [expected], `${a} + ${b}`);
      if (format === "qasm2") assert.deepEqual(stateWithQuantumCircuit(program)[expected], [1, 0], `${a} + ${b}`);
    }
  });

  test(`${format}: the QFT has the Fourier amplitudes`, async () => {
    const n = 4;
    const qft = exportFile("examples/qft.pqm", format, "--entry", "qft", "--param", `n=${n}`);
    // The example's first qubit is the most significant.
    const reversed = (state) => range(n).reduce((sum, i) => sum + (((state >> i) & 1) << (n - 1 - i)), 0);
    for (const x of range(2 ** n)) {
      const expected = range(2 ** n).map((y) => polar(1 / sqrt(2 ** n), (2 * PI * reversed(x) * reversed(y)) / 2 ** n));
      assertSameState(await simulators[format](startingFrom(x, qft)), expected, `from ${x}`);
    }
  });

  test(`${format}: conditions and reused qubits teleport a state`, async () => {
    const source = `
      def teleport(q: Qubit) = {
        let (here, there) = CNOT(H(Init0()), Init0());
        CNOT(q, here);
        let (x, there) = IfX(Meas(here), there);
        let (z, there) = IfZ(Meas(H(q)), there);
        CDiscard(x); CDiscard(z);
        there
      }
      def main = {
        let q = Ry(1.1)(Init1());
        for _ in 0..3 { teleport(q); }
        Term1(Ry(-1.1)(q));
        (Init1(), Init0(), Init1())
      }`;
    assert.deepEqual(await measureWithQsharp(exportSource(source, format), 40), Array(40).fill(0b101));
  });
}

test("qasm3: qsharp-lang runs the examples", async () => {
  const examples = {
    grover: ["n=4", "secret=5"],
    shor: ["n=2", "modulus=3", "base=2", "base_inverse=2"],
    teleportation: ["hops=2"],
    trotter: ["n=4", "slices=2", "time=0.3"],
  };
  for (const [name, parameters] of Object.entries(examples)) {
    const flags = parameters.flatMap((parameter) => ["--param", parameter]);
    assert.equal((await measureWithQsharp(exportFile(`examples/${name}.pqm`, "qasm3", ...flags))).length, 1, name);
  }
});

test("the gates that an export defines do what their names say", async () => {
  const source = `OPENQASM 2.0; include "qelib1.inc"; qreg r[2]; rxx(1) r[0], r[1]; h r[1]; rzz(0.6) r[0], r[1];`;
  // cos(1/2)|00> - i sin(1/2)|11> after rxx. Then rzz turns equal bits by -0.3, and unequal ones by 0.3.
  const [even, odd] = [cos(0.5) * SQRT1_2, sin(0.5) * SQRT1_2];
  const expected = [polar(even, -0.3), polar(odd, 0.3 - PI / 2), polar(even, 0.3), polar(odd, PI / 2 - 0.3)];
  assertSameState(await stateWithQsharp(exportSource(source, "qasm3", "qasm")), expected, "rxx and rzz");
  const kick = "def main = let (cs, t) = MCZ(3)([Init1(), Init1(), Init1()], H(Init0())) in (cs, H(t))";
  assert.deepEqual(await measureWithQsharp(exportSource(kick, "qasm2"), 10), Array(10).fill(0b1111));
});

// Each gate against its matrix, in every form.

const phase = (angle) => [[[1, 0], [0, 0]], [[0, 0], polar(1, angle)]];
const u = (theta, phi, lambda) => [
  [[cos(theta / 2), 0], polar(-sin(theta / 2), lambda)],
  [polar(sin(theta / 2), phi), polar(cos(theta / 2), phi + lambda)],
];
const scaled = (matrix, angle) => matrix.map((row) => row.map((entry) => times(entry, polar(1, angle))));
const adjoint = (matrix) => matrix.map((row, i) => row.map((_, j) => conjugate(matrix[j][i])));
const rx = (angle) => u(angle, -PI / 2, PI / 2);

/** A matrix, and the most controls with which it is tried in version 2. In version 3 that is two. */
const gates = {
  H: [[[[SQRT1_2, 0], [SQRT1_2, 0]], [[SQRT1_2, 0], [-SQRT1_2, 0]]], 1],
  X: [u(PI, 0, PI), 2],
  Y: [u(PI, PI / 2, PI / 2), 1],
  Z: [phase(PI), 2],
  S: [phase(PI / 2), 2],
  T: [phase(PI / 4), 2],
  SX: [scaled(rx(PI / 2), PI / 4), 1],
  "R(4)": [phase(PI / 8), 2],
  "Rx(0.7)": [rx(0.7), 1],
  "Ry(0.7)": [u(0.7, 0, 0), 1],
  "Rz(0.7)": [scaled(phase(0.7), -0.35), 1],
  "Rz(7)": [scaled(phase(7), -3.5), 1],
  "Ry(2*pi)": [u(2 * PI, 0, 0), 1],
  "Phase(2)": [phase(2), 2],
  "U(0.7, 1.3, 2.1)": [u(0.7, 1.3, 2.1), 1],
  "U(2*pi, 1, 4)": [u(2 * PI, 1, 4), 1],
};

/** With every control in an even superposition, so that a wrong phase shows. The target is the last qubit. */
function expectedState(matrix, controls, target) {
  const turned = matrix.map(([left, right]) => plus(times(left, target[0]), times(right, target[1])));
  return range(2 ** (controls + 1)).map((state) => {
    const acts = state % 2 ** controls === 2 ** controls - 1;
    return times((acts ? turned : target)[state >> controls], [1 / sqrt(2 ** controls), 0]);
  });
}

for (const format of ["qasm2", "qasm3"]) {
  for (const [gate, [matrix, mostInTwo]] of Object.entries(gates)) {
    test(`${format}: ${gate} keeps its meaning under inverses and controls`, async () => {
      for (const controls of range((format === "qasm2" ? mostInTwo : 2) + 1)) {
        for (const inverted of [false, true]) {
          const circuit = range(controls).reduce((inner) => `controlled(${inner})`, inverted ? `inverse(${gate})` : gate);
          const wires = [...range(controls).map(() => "H(Init0())"), "Phase(0.4)(Ry(1)(Init0()))"];
          const qasm = exportSource(`def main = apply(${circuit}, (${wires.join(", ")}))`, format);
          const expected = expectedState(inverted ? adjoint(matrix) : matrix, controls, [[cos(0.5), 0], polar(sin(0.5), 0.4)]);
          assertSameState(await simulators[format](qasm), expected, circuit);
        }
      }
    });
  }
}
