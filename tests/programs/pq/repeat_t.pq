-- r layers of T gates, with depth annotations; `n + 1 - 2` is n + (1 - 2) in PQ, which is n.
layer = forall n. forall d. \qs :: List[_<n] Qubit{d}.
  fold(lift forall i. \(done, q) :: (List[_<i] Qubit{d+1}, Qubit{d}). done:((force tgate @d) q), [], qs)

layers :: ![0](forall[0] r. forall[0] n. List[_<n] Qubit{0} -o[n] List[_<n] Qubit{r})
layers r n qs =
  let once = lift forall k. \(qs, _) :: (List[_<n] Qubit{k}, ()). (force layer @ n + 1 - 2 @ k) qs
  in fold(once, qs, force range @r)
