(** The constructions, as functions that Coq can run. The tests compare them with the Python. *)
Require Export Statements.

(** * reductions/normalise.py. The dummies are n, n + 1 and n + 2, and [link] is the next link. *)
Fixpoint chain first (rest : clause) link : list clause :=
  match rest with
  | second :: (_ :: _ :: _) as more => [first; second; (link, true)] :: chain (link, false) more (S link)
  | _ => [first :: rest]
  end.

Definition signed n a b c : clause := [(n, a); (n + 1, b); (n + 2, c)].
Definition is_short (c : clause) := length c <? 3.

Definition pieces n link (c : clause) : list clause :=
  if is_short c then [c ++ firstn (3 - length c) (signed n true true true)]
  else chain (hd (0, true) c) (tl c) link.

Fixpoint all_pieces n link (f : list clause) : list clause :=
  match f with
  | [] => []
  | c :: more => pieces n link c ++ all_pieces n (link + (length c - 3)) more
  end.

Definition links (f : list clause) := list_sum (map (fun c => length c - 3) f).

Definition forcing n :=
  [signed n true true false; signed n true false true; signed n true false false;
   signed n false true true; signed n false true false; signed n false false true;
   signed n false false false].

Definition normalise n f :=
  if existsb is_short f then (n + 3 + links f, all_pieces n (n + 3) f ++ forcing n)
  else (n + links f, all_pieces n n f).

(** * reductions/clause_tree.py. Each clause comes with what its task earns. *)
Definition variable_node (l : nat * bool) := if snd l then 1 + 2 * fst l else 2 + 2 * fst l.
Definition clause_at (f : list (clause * Z)) j := nth j f ([], 0%Z).
Definition occurrences f := flat_map (fun j => map (pair j) (fst (clause_at f j))) (seq 0 (length f)).

Definition occurrence_at n f v :=
  if v <? 1 + 2 * n then None else nth_error (occurrences f) (v - (1 + 2 * n)).
Definition serves n f v j := match occurrence_at n f v with Some o => fst o =? j | None => false end.
Definition enforces v x := (v =? variable_node (x, true)) || (v =? variable_node (x, false)).

Definition clause_tree n f (enforcement : nat -> Z) dummies := {|
  tree := None :: repeat (Some 0) (2 * n)
    ++ map (fun o => Some (variable_node (snd o))) (occurrences f) ++ repeat (Some 0) dummies;
  tasks := length f + n;
  weight v k := Some (
    if k <? length f then if serves n f v k then snd (clause_at f k) else 0%Z
    else if enforces v (k - length f) then enforcement (k - length f) else 0%Z)
|}.

(** * reductions/e3sat.py and reductions/maxsat.py *)
Definition with_ones : list clause -> list (clause * Z) := map (fun c => (c, 1%Z)).
Definition with_worth one (f : wcnf) := map (fun c => (fst c, worth one f c)) f.

Definition reduce_e3sat n f := clause_tree n (with_ones f) (fun _ => 1%Z) 0.
Definition reduce_paper one n f := clause_tree n (with_worth one f) (fun _ => heavy one f) (length f).
Definition reduce_tight one n f := clause_tree n (with_worth one f) (lighter one f) (length f).

(** What [check] builds from any formula, and the weight that it asks for. *)
Definition tree_of n f := let (n', f') := normalise n f in reduce_e3sat n' f'.
Definition target_of n f := let (n', f') := normalise n f in Z.of_nat (n' + length f').

(** * checker/prices.py and checker/antichains.py *)
Definition margin I (price : nat -> Z) v :=
  fold_right (fun k most => match weight I v k with Some w => Z.max (w - price k) most | None => most end)
    0%Z (seq 0 (tasks I)).

Definition children t (u : option nat) :=
  filter (fun v => match parent t v, u with
                   | Some p, Some q => p =? q | None, None => true | _, _ => false end)
    (seq 0 (length t)).

Fixpoint best_antichain t (value : nat -> Z) levels v :=
  match levels with
  | 0 => 0%Z
  | S fewer => Z.max (value v) (sum (best_antichain t value fewer) (children t (Some v)))
  end.

Definition price_bound I price :=
  (sum price (seq 0 (tasks I))
   + sum (best_antichain (tree I) (margin I price) (length (tree I))) (children (tree I) None))%Z.
