(** From what the checkers compute to the statements of an answer. *)
Require Export Start CoreProofs Decoding.
Require Import Theorems.
Local Open Scope Z_scope.

(** It leaves the computation to [Qed], so that it runs just once. *)
Ltac by_computation := match goal with |- _ = ?value => vm_cast_no_check (@eq_refl _ value) end.

(** * An instance *)
Definition rules_out d (above_what : option Z) := existsb (fun proof =>
  match bound_of_search d proof, above_what with
  | Some Impossible, _ => true | Some (AtMost b), Some w => b <=? w | _, _ => false
  end).

Theorem searched_at_most d I proofs w : describes d I -> rules_out d (Some w) proofs = true -> at_most I w.
Proof.
  intros D (proof & _ & H)%existsb_exists other R. destruct (bound_of_search d proof) as [b |] eqn:B; [| easy].
  apply (search_bounds _ _ _ _ _ D B) in R. destruct b; cbn in R; (easy || lia).
Qed.

Theorem searched_infeasible d I proofs : describes d I -> rules_out d None proofs = true -> infeasible I.
Proof.
  intros D (proof & _ & H)%existsb_exists other R. destruct (bound_of_search d proof) as [b |] eqn:B; [| easy].
  apply (search_bounds _ _ _ _ _ D B) in R. now destruct b.
Qed.

(** * A formula and its tree *)
Definition is_over n := forallb (forallb (fun l => (N.max 1 (Z.abs_N l) <=? n)%N)).

Lemma is_over_sound n f : is_over n f = true -> over (N.to_nat n) (cnf_of f).
Proof.
  unfold is_over. rewrite forallb_forall. intros H c l (given & <- & I%H)%in_map_iff (z & <- & Z)%in_map_iff.
  rewrite forallb_forall in I. apply I, N.leb_le in Z. cbn [fst]. lia.
Qed.

Theorem tree_decides n f : is_over n f = true -> let n := N.to_nat n in let f := cnf_of f in
  satisfiable f <-> reaches (tree_of n f) (target_of n f).
Proof.
  intros H%is_over_sound%normal_form. unfold tree_of, target_of. cbn zeta. destruct (normalise _ _) as [n' f'].
  destruct H as (E3 & Over & ->). now apply e3sat.
Qed.

Corollary tree_reaches n f : is_over n f = true -> let n := N.to_nat n in let f := cnf_of f in
  satisfiable f -> satisfiable f /\ reaches (tree_of n f) (target_of n f).
Proof. intros H%tree_decides. cbn zeta in *. tauto. Qed.

Corollary tree_misses n f : is_over n f = true -> let n := N.to_nat n in let f := cnf_of f in
  ~ satisfiable f -> ~ satisfiable f /\ ~ reaches (tree_of n f) (target_of n f).
Proof. intros H%tree_decides. cbn zeta in *. tauto. Qed.

Lemma wcnf_over n f : is_over n (map fst f) = true -> over (N.to_nat n) (map fst (wcnf_of f)).
Proof. intros H%is_over_sound. unfold cnf_of, wcnf_of in *. now rewrite map_map in *. Qed.

Definition paper_applies one n f H := maxsat one _ _ (wcnf_over n f H).
Definition tight_applies one n f H := tight one _ _ (wcnf_over n f H).

Theorem tree_optimum I f T c : identity I f T -> least_cost f c -> least_cost f c /\ optimum I (T - c).
Proof. intros (_ & H & _) Least. split; [exact Least |]. destruct Least as [(a & K & <-) L]. now apply H. Qed.

Theorem tree_falls_short I f T : identity I f T -> (forall a, ~ keeps a f) ->
  (forall a, ~ keeps a f) /\ forall w, reaches I w -> w < T - sum soft f.
Proof. intros (_ & _ & H). auto. Qed.

Lemma nothing_to_prove f : proves_cost f 0.
Proof. intros v _ _. apply sum_nonneg. intros c _. apply loss_nonneg. Qed.
