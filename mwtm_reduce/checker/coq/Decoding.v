(** Binary proofs, read from their bytes. A slip here could only make a checker refuse a proof, so
    nothing is proved of it. Coq reads bytes ten times as fast as it reads numerals. *)
From Coq Require Export Strings.Byte.
Require Export BranchProofs Lrat.
Local Open Scope N_scope.

Inductive bytes := B0 | B1 (a : byte) (more : bytes) | B16 (a b c d e f g h i j k l m n o p : byte) (more : bytes).

Fixpoint listed (given : bytes) rest :=
  match given with
  | B0 => rest
  | B1 a more => a :: listed more rest
  | B16 a b c d e f g h i j k l m n o p more => [a; b; c; d; e; f; g; h; i; j; k; l; m; n; o; p] ++ listed more rest
  end.

(** Seven bits a byte, the lowest first. *)
Fixpoint varints (given : list byte) (low shift : N) :=
  match given with
  | [] => []
  | b :: more => let n := Byte.to_N b in
      if n <? 128 then (low + N.shiftl n shift) :: varints more 0 0
      else varints more (low + N.shiftl (n - 128) shift) (shift + 7)
  end.
Definition numbers_of (blocks : list bytes) := varints (fold_right listed [] blocks) 0 0.

(** * LRAT. A clause's number is doubled, and one more if it is negated. *)
Fixpoint between_zeros (given run : list N) :=
  match given with [] => [] | 0 :: more => rev' run :: between_zeros more [] | n :: more => between_zeros more (n :: run) end.

Fixpoint hints_of (given : list N) : list N * list (N * list N) :=
  match given with
  | [] => ([], [])
  | n :: more => let (hints, resolvents) := hints_of more in
      if N.odd n then ([], (N.div2 n, hints) :: resolvents) else (N.div2 n :: hints, resolvents)
  end.

Fixpoint lrat_steps (runs : list (list N)) :=
  match runs with
  | (100 :: gone) :: more => Delete (map N.div2 gone) :: lrat_steps more
  | (97 :: k :: c) :: given :: more =>
      let (hints, resolvents) := hints_of given in Add (N.div2 k) c hints resolvents :: lrat_steps more
  | _ => []
  end.
Definition lrat_of blocks := lrat_steps (between_zeros (numbers_of blocks) []).

(** * Branch and bound *)
Definition item_of n := if N.odd n then Probe (N.div2 n) else Clause (N.div2 n).

(** While the items of a set are read, [set] has its weight, how many are to come, and those so far. *)
Fixpoint branch_steps (given : list N) (set : option (N * N * list item)) :=
  match set, given with
  | Some (w, to_come, items), n :: more =>
      if to_come <=? 1 then Inconsistent w (rev' (item_of n :: items)) :: branch_steps more None
      else branch_steps more (Some (w, to_come - 1, item_of n :: items))
  | None, [] => []
  | None, 0 :: more => Close :: branch_steps more None
  | None, 1 :: l :: more => Choose l :: branch_steps more None
  | None, 2 :: w :: x :: one :: other :: more => Resolve w x one other :: branch_steps more None
  | None, 3 :: w :: Npos size :: more => branch_steps more (Some (w, Npos size, []))
  | _, _ => [Choose 0]  (* malformed, and so is this step *)
  end.
Definition branches_of blocks := branch_steps (numbers_of blocks) None.
