-- Bernstein and Vazirani's algorithm (1993) in QuRA's language. It reads the secret of a parity oracle in one
-- call. No annotation is needed for the bounds; `-g` checks the ones that are there as budgets.
--
--   pqm-analyze examples/bernstein_vazirani.pq -g width

-- The parity of all n qubits, so the secret is all ones. `fold` walks from the end, and `:` adds at the end.
oracle :: ![0](forall[0] n. (List[_<n] Qubit, Qubit) -o[n+1] (List[_<n] Qubit, Qubit))
oracle n (qs, answer) =
  let add = lift forall i. \((done, answer), q) :: ((List[_<i] Qubit, Qubit), Qubit).
    let (q, answer) = (force cnot @0 @0) q answer in (done:q, answer)
  in fold(add, ([], answer), qs)

main :: ![0](forall[n+1] n. List[_<n] Bit)
main n =
  let plus = lift forall i. \(qs, _) :: (List[_<i] Qubit, ()). qs:((force hadamard @0) (force qinit0)) in
  let read = lift forall i. \(bits, q) :: (List[_<i] Bit, Qubit). bits:((force meas @0) ((force hadamard @0) q)) in
  let qs = fold(plus, [], force range @n) in
  let minus = (force hadamard @0) (force qinit1) in
  let (qs, minus) = (force oracle @n) (qs, minus) in
  let _ = (force qdiscard @0) minus in
  fold(read, [], qs)
