-- What every .pq file can use. Each `forall` after a gate's own parameter takes a depth, which we infer instead.

qinit0 = apply(QInit0, ())
qinit1 = apply(QInit1, ())
cinit0 = apply(CInit0, ())
cinit1 = apply(CInit1, ())
qdiscard = forall d. \q :: Qubit. apply(QDiscard @0, q)
cdiscard = forall d. \b :: Bit. apply(CDiscard @0, b)
meas = forall d. \q :: Qubit. apply(Meas @0, q)

hadamard = forall d. \q :: Qubit. apply(Hadamard @0, q)
qnot = forall d. \q :: Qubit. apply(PauliX @0, q)
pauliY = forall d. \q :: Qubit. apply(PauliY @0, q)
pauliZ = forall d. \q :: Qubit. apply(PauliZ @0, q)
tgate = forall d. \q :: Qubit. apply(T @0, q)
rgate = forall k. forall d. \q :: Qubit. apply(MakeRGate @k @0, q)
invrgate = forall k. forall d. \q :: Qubit. apply(MakeRinvGate @k @0, q)

cnot = forall dc. forall dt. \c :: Qubit. \t :: Qubit. apply(CNot @0 @0, (c, t))
cz = forall dc. forall dt. \c :: Qubit. \t :: Qubit. apply(CZ @0 @0, (c, t))
ccnot = forall dc. forall dt. \c :: Bit. \t :: Qubit. apply(CCNot @0 @0, (c, t))
ccz = forall dc. forall dt. \c :: Bit. \t :: Qubit. apply(CCZ @0 @0, (c, t))
cr = forall k. forall dc. forall dt. \c :: Qubit. \t :: Qubit. apply(MakeCRGate @k @0 @0, (c, t))
invcr = forall k. forall dc. forall dt. \c :: Qubit. \t :: Qubit. apply(MakeCRinvGate @k @0 @0, (c, t))
toffoli = forall da. forall db. forall dt. \a :: Qubit. \b :: Qubit. \t :: Qubit.
  apply(Toffoli @0 @0 @0, (a, b, t))
mcnot = forall n. forall dc. forall dt. \cs :: List[_<n] Qubit. \t :: Qubit.
  apply(MakeMCNot @n @0 @0, (cs, t))

range = forall n. MakeUnitList @n
