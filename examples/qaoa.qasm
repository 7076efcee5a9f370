// QAOA for MaxCut on a chain of n qubits, with p layers. The sizes are inputs, so each cost is a formula in them.
// All layers share two angles, which keeps the file short and changes no cost.
//
//   pqm-analyze examples/qaoa.qasm --budget 'CNOT == 2*p*(n-1)' --budget 'depth <= 7*p + 2'
OPENQASM 3;
include "stdgates.inc";

input uint n;
input uint p;
input float gamma;
input float beta;

qubit[n] q;
bit[n] c;

gate edge(theta) a, b { cx a, b; rz(theta) b; cx a, b; }

h q;
for uint layer in [1:p] {
  // The even edges share no qubit, so they run side by side. So do the odd ones.
  for uint i in [0:2:n-2] edge(gamma) q[i], q[i+1];
  for uint i in [1:2:n-2] edge(gamma) q[i], q[i+1];
  rx(2*beta) q;
}
c = measure q;
