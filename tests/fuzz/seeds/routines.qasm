OPENQASM 3;
include "stdgates.inc";
const int size = 2 * 2;
def parity(qubit[2] pair, qubit spare) -> bit {
  cx pair[0], spare;
  cx pair[1], spare;
  return measure spare;
}
def twice(int k) -> int { return 2 * k; }
qubit[size] q;
qubit spare;
let ends = q[{0, 3}];
let all = q[0:1] ++ q[2:3];
bit odd = parity(ends, spare);
if (odd) { x all[twice(1)]; } else { gphase(pi); }
