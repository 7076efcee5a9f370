-- A GHZ state on n+1 qubits.
ghz :: ![0](forall[n+1] n. (List[_<n] Qubit, Qubit))
ghz n =
  let link = lift forall i. \((done, tip), _) :: ((List[_<i] Qubit, Qubit), ()).
    let (tip, next) = (force cnot @0 @0) tip (force qinit0) in
    (done:tip, next)
  in fold(link, ([], (force hadamard @0) (force qinit0)), force range @n)
