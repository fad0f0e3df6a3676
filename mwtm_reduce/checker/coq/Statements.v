(** The definitions, and what is claimed. Theorems.v proves each claim of Constructions.v. *)
From Coq Require Export Bool List ZArith.
Export ListNotations.
Definition sum {A} (f : A -> Z) (l : list A) : Z := fold_right (fun x s => (f x + s)%Z) 0%Z l.
Definition count {A} (f : A -> bool) : list A -> Z := sum (fun x => if f x then 1 else 0)%Z.

(** MWTM. A forest lists each node's parent, and parents come first. [None] forbids a pair. *)
Definition forest := list (option nat).
Definition parent (t : forest) v := nth v t None.
Definition is_forest t := forall u v, parent t v = Some u -> u < v.
Definition is_tree t := is_forest t /\ forall v, 0 < v < length t -> parent t v <> None.
Inductive above (t : forest) (u : nat) : nat -> Prop :=
| above_child v : parent t v = Some u -> above t u v
| above_further v w : parent t v = Some w -> above t u w -> above t u v.
Record instance := { tree : forest; tasks : nat; weight : nat -> nat -> option Z }.
Definition solution I (node : nat -> nat) := forall k, k < tasks I ->
  node k < length (tree I) /\ weight I (node k) k <> None /\
  forall j, j < tasks I -> j <> k -> node j <> node k /\ ~ above (tree I) (node j) (node k).
Definition total I (node : nat -> nat) :=
  sum (fun k => match weight I (node k) k with Some w => w | None => 0%Z end) (seq 0 (tasks I)).
Definition reaches I w := exists node, solution I node /\ total I node = w.
Definition optimum I w := reaches I w /\ forall other, reaches I other -> (other <= w)%Z.
Definition at_most I w := forall other, reaches I other -> (other <= w)%Z.
Definition infeasible I := forall w, ~ reaches I w.

(** To minimise, negate. An optional task gets a root of its own, where it earns 0. *)
Definition negated I :=
  {| tree := tree I; tasks := tasks I; weight v k := option_map Z.opp (weight I v k) |}.
Definition optional I := let n := length (tree I) in
  {| tree := tree I ++ repeat None (tasks I); tasks := tasks I;
     weight v k := if v <? n then weight I v k else if v =? n + k then Some 0%Z else None |}.

(** Formulas. A literal is a variable, from 0, and the value that makes it true. *)
Definition clause := list (nat * bool).
Definition holds (a : nat -> bool) : clause -> bool := existsb (fun l => eqb (a (fst l)) (snd l)).
Definition satisfiable (f : list clause) := exists a, forall c, In c f -> holds a c = true.
Definition over n (f : list clause) := forall c l, In c f -> In l c -> fst l < n.
Definition e3 (f : list clause) := forall c, In c f -> length c = 3.

(** MaxSAT. A hard clause has no weight, and counts [heavy]. The number 1 is [one] units. *)
Definition wcnf := list (clause * option N).
Definition soft (c : clause * option N) := match snd c with Some w => Z.of_N w | None => 0%Z end.
Definition hard (c : clause * option N) := match snd c with Some _ => false | None => true end.
Definition keeps a (f : wcnf) := forall c, In c f -> hard c = true -> holds a (fst c) = true.
Definition cost a : wcnf -> Z := sum (fun c => if holds a (fst c) then 0%Z else soft c).
Definition costs f c := exists a, keeps a f /\ cost a f = c.
Definition costs_at_least f c := forall a, keeps a f -> (c <= cost a f)%Z.
Definition least_cost f c := costs f c /\ costs_at_least f c.
Definition heavy one (f : wcnf) := (sum soft f + if existsb hard f then Z.pos one else 0)%Z.
Definition worth one f c := if hard c then heavy one f else soft c.
Definition has x s : clause -> bool := existsb (fun l => (fst l =? x) && eqb (snd l) s).
Definition side one f x s := sum (fun c => if has x s (fst c) then worth one f c else 0%Z) f.
Definition lighter one f x := Z.min (side one f x true) (side one f x false).
Definition unweighted : list clause -> wcnf := map (fun c => (c, Some 1%N)).
Definition paper_target one n f := (heavy one f * (Z.of_nat n + count hard f) + sum soft f)%Z.
Definition tight_target one n f :=
  (sum (lighter one f) (seq 0 n) + heavy one f * count hard f + sum soft f)%Z.
Definition identity I f T := is_tree (tree I) /\
  (forall a, keeps a f -> (forall b, keeps b f -> cost a f <= cost b f) -> optimum I (T - cost a f))%Z /\
  ((forall a, ~ keeps a f) -> forall w, reaches I w -> w < T - sum soft f)%Z.

(** A user's data, in binary numbers. A node has a parent and a row of weights by task. A pair that
    is not in its row has the default weight. Literals are those of DIMACS. *)
Definition row := list (N * option Z).
Fixpoint look_up k (r : row) default :=
  match r with [] => default | (j, w) :: more => if (j =? k)%N then w else look_up k more default end.
Definition instance_of (m : N) default (nodes : list (option N * row)) :=
  {| tree := map (fun v => option_map N.to_nat (fst v)) nodes; tasks := N.to_nat m;
     weight v k := look_up (N.of_nat k) (snd (nth v nodes (None, []))) default |}.
Definition clause_of : list Z -> clause := map (fun l => (Z.abs_nat l - 1, (0 <? l)%Z)).
Definition cnf_of := map clause_of.
Definition wcnf_of : list (list Z * option N) -> wcnf := map (fun c => (clause_of (fst c), snd c)).

(** The claims, for formulas over any number n of variables. *)
Definition normalises (normal : nat -> list clause -> nat * list clause) := forall n f, over n f ->
  let (n', f') := normal n f in e3 f' /\ over n' f' /\ (satisfiable f <-> satisfiable f').
Definition decides_e3sat (reduce : nat -> list clause -> instance) := forall n f, over n f -> e3 f ->
  let I := reduce n f in let m := length f in
  is_tree (tree I) /\ length (tree I) = 1 + 2 * n + 3 * m /\ tasks I = m + n /\
  (satisfiable f <-> reaches I (Z.of_nat (n + m))) /\ forall w, reaches I w -> (w <= Z.of_nat (n + m))%Z.
Definition paper_identity reduce := forall one n f, over n (map fst f) ->
  identity (reduce one n f) f (paper_target one n f).
Definition tight_identity reduce := forall one n f, over n (map fst f) ->
  identity (reduce one n f) f (tight_target one n f).
Definition tight_on_e3sat reduce := forall n f best, over n f -> e3 f ->
  (forall a, count (holds a) f <= count (holds best) f)%Z ->
  let E := sum (lighter 1 (unweighted f)) (seq 0 n) in
  optimum (reduce 1%positive n (unweighted f)) (count (holds best) f + E) /\
  (0 <= 2 * E <= 3 * Z.of_nat (length f))%Z.
(** If k <= (7/8 + 1/q) m, then k + E <= (19/20 + 1/q) (m + E). *)
Definition gap_carries_over := (forall q m k E, 0 < q -> 0 <= 2 * E <= 3 * m ->
  8 * q * k <= (7 * q + 8) * m -> 20 * q * (k + E) <= (19 * q + 20) * (m + E))%Z.
Definition bounds (bound : instance -> (nat -> Z) -> Z) := forall I price w,
  is_forest (tree I) -> reaches I w -> (w <= bound I price)%Z.
