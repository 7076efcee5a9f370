OPENQASM 3;
include "stdgates.inc";
bit c;
h $0;
cx $0, $2;
c = measure $2;
