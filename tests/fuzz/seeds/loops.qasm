OPENQASM 3;
include "stdgates.inc";
input uint n;
input float theta;
qubit[n + 2] q;
bit[n + 2] c;
for int i in [0:n] {
  h q[i];
  for int j in [i + 1:2:n] { cp(theta / 2 ** j) q[j], q[i]; }
}
for uint k in {0, 1} { ctrl @ inv @ pow(2) @ t q[k], q[1 - k]; }
negctrl @ x q[0], q[-1];
c = measure q;
