{- A CZ between every two qubits: a fold inside a fold. -}
touch = forall j. \((seen, q), p) :: ((List[_<j] Qubit, Qubit), Qubit).
  let (p, q) = apply(CZ @0 @0, (p, q)) in (seen:p, q)

mesh :: ![0](forall[0] n. List[_<n] Qubit -o[n] List[_<n] Qubit)
mesh n qs =
  let join = lift forall i. \(old, q) :: (List[_<i] Qubit, Qubit).
    let (old, q) = fold(touch, ([], q), old) in old:q
  in fold(join, [], qs)
