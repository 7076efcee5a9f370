OPENQASM 3;
include "stdgates.inc";
qubit[2] q;
bit[2] c = "01";
int[8] count = 0x3;
bool done = false;
angle[4] a = pi / 4;
while (count > 0 && !done) { rz(a) q[0]; count -= 1; }
c[0] = measure q[0];
if (c[0] == 1 || int(c) >= 2) z q[1];
switch (count % 3) { case 0, 1 { s q; } default { reset q; } }
sx q[(1 << 1) - 1];
