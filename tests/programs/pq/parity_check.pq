-- A boxed circuit, a list pattern, and PQ's CCNot, which is a NOT under classical control.
probe = box $ lift \(q, a) :: (Qubit, Qubit).
  let (q, a) = (force cnot @0 @0) ((force hadamard @0) q) a in
  ((force hadamard @0) q, a)

correct :: ![0](forall[0] n. List[_<n+1] Qubit -o[n+2] List[_<n+1] Qubit)
correct n (rest:last) =
  let gather = lift forall i. \((done, a), q) :: ((List[_<i] Qubit, Qubit), Qubit).
    let (q, a) = apply(force probe, (q, a)) in (done:q, a) in
  let (rest, a) = fold(gather, ([], force qinit0), rest) in
  let (c, last) = apply(CCNot @0 @0, ((force meas @0) a, last)) in
  let _ = (force cdiscard @0) c in
  rest:last
