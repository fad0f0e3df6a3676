(** From what holds of one copy of a gadget to what holds of every instance. *)
From Coq Require Import Lia.
Require Import GadgetStatements.

Definition within g n (cs : list constraint) := forallb (fun c => forallb (fits g n) (terms c)) cs.
Fixpoint whole cs : Z := match cs with [] => 0 | c :: rest => weight c + whole rest end.
Definition positive_weights cs := forallb (fun c => (0 <? weight c)%Z) cs.

(** What the finite check establishes. *)
Record local g (c s least : Z) : Prop := {
  two_values : 2 <= values g;
  source_within : within g (primary g) (source g) = true;
  body_within : within g (primary g + fresh g) (body g) = true;
  weights_positive : positive_weights (body g) = true;
  has_gap : (s < c)%Z;
  upper : forall z, assignment g z -> (score z (body g) <= if solves z (source g) then c else s)%Z;
  lower : forall z, assignment g z -> exists w, assignment g w /\ agree (primary g) z w /\
    ((if solves z (source g) then c else least) <= score w (body g))%Z }.
Definition locally_unique g := forall z w, assignment g z -> assignment g w ->
  solves z (body g) = true -> solves w (body g) = true ->
  agree (primary g) z w -> agree (primary g + fresh g) z w.

(** A term or a constraint sees only its own variables. *)
Lemma value_agree g n x y t : agree n x y -> fits g n t = true -> value x t = value y t.
Proof.
  intros A. induction t; cbn [fits value]; intros F.
  - apply A, Nat.ltb_lt, F.
  - reflexivity.
  - now rewrite IHt.
Qed.

Lemma holds_agree g n x y c : agree n x y -> forallb (fits g n) (terms c) = true -> holds x c = holds y c.
Proof.
  intros A F. unfold holds. f_equal. apply map_ext_in. intros t T.
  rewrite forallb_forall in F. eapply value_agree; eauto.
Qed.

Lemma within_agree g n x y cs : agree n x y -> within g n cs = true ->
  score x cs = score y cs /\ solves x cs = solves y cs.
Proof.
  intros A. unfold within, solves. induction cs as [|c cs IH]; cbn [forallb score]; [auto|].
  rewrite andb_true_iff. intros [F W]. destruct (IH W) as [-> ->].
  now rewrite (holds_agree g n x y c A F).
Qed.

Lemma score_app x a b : score x (a ++ b) = (score x a + score x b)%Z.
Proof. induction a; cbn [score app]; lia. Qed.

Lemma solves_score x cs : positive_weights cs = true ->
  (score x cs <= whole cs)%Z /\ (solves x cs = true <-> score x cs = whole cs).
Proof.
  unfold positive_weights, solves. induction cs as [|c cs IH]; cbn [forallb score whole].
  - intros _. split; [lia|tauto].
  - rewrite !andb_true_iff, Z.ltb_lt. intros [P Q]. destruct (IH Q) as [L E]. rewrite E.
    destruct (holds x c); (split; [lia|]); split; try (intros [? ?]; try discriminate); try split; lia.
Qed.

(** What one copy sees of an assignment. *)
Definition view g n use x v := value x (place g n use v).

Lemma value_put x f t : value x (put f t) = value (fun v => value x (f v)) t.
Proof. induction t; cbn [put value]; congruence. Qed.

Lemma copy_view g n use x :
  score x (copy g n use) = score (view g n use x) (body g) /\
  solves x (copy g n use) = solves (view g n use x) (body g).
Proof.
  unfold copy, solves. induction (body g) as [|c cs [S A]]; cbn [map score forallb]; [auto|].
  rewrite S, A. unfold holds. cbn [test terms weight].
  rewrite map_map, (map_ext _ _ (value_put x (place g n use))). auto.
Qed.

Lemma view_primary g n use x v : v < primary g -> view g n use x v = value x (nth v use (Const 0)).
Proof. intros V. unfold view, place. now destruct (Nat.ltb_spec v (primary g)); [|lia]. Qed.

Lemma view_fresh g n use x v : primary g <= v -> view g n use x v = x (n + (v - primary g)).
Proof. intros V. unfold view, place. now destruct (Nat.ltb_spec v (primary g)); [lia|]. Qed.

Lemma instance_tail g n more use uses : instance g n (use :: uses) -> instance g (n + more) uses.
Proof.
  intros I u t U T. specialize (I u t (or_intror U) T). clear T.
  induction t; cbn [fits] in *; auto. rewrite Nat.ltb_lt in *. lia.
Qed.

Lemma met_cons g x use uses : met g x (use :: uses) = ((if meets g x use then 1 else 0) + met g x uses)%Z.
Proof. unfold met. cbn [filter]. destruct (meets g x use); cbn [length]; lia. Qed.

Lemma met_all g x uses : (met g x uses <= Z.of_nat (length uses))%Z /\
  (forallb (meets g x) uses = true <-> met g x uses = Z.of_nat (length uses)).
Proof.
  induction uses as [|use uses [L E]]; [cbn; split; [lia|tauto]|].
  rewrite met_cons. cbn [forallb length]. rewrite andb_true_iff, E.
  destruct (meets g x use); (split; [lia|]); split; try (intros [? ?]; try discriminate); try split; lia.
Qed.

Section AllSizes.
Variables (g : gadget) (c s least : Z).
Hypothesis L : local g c s least.

Lemma use_fits n use uses v : instance g n uses -> In use uses -> fits g n (nth v use (Const 0)) = true.
Proof.
  intros I U. destruct (nth_in_or_default v use (Const 0)) as [T| ->]; [eauto|].
  apply Nat.ltb_lt. pose proof (two_values _ _ _ _ L). lia.
Qed.

Lemma view_assignment n use uses x : instance g n (use :: uses) -> assignment g x ->
  assignment g (view g n use x).
Proof.
  intros I X v. destruct (Nat.lt_ge_cases v (primary g)) as [V|V]; [|now rewrite view_fresh].
  rewrite view_primary by exact V. pose proof (use_fits n use _ v I (or_introl eq_refl)) as F.
  pose proof (two_values _ _ _ _ L). destruct (nth v use (Const 0)); cbn [value fits] in *.
  - apply X.
  - now apply Nat.ltb_lt.
  - lia.
Qed.

Lemma view_agree n use uses x y : instance g n (use :: uses) -> agree n x y ->
  agree (primary g) (view g n use x) (view g n use y).
Proof.
  intros I A v V. rewrite !view_primary by exact V.
  apply (value_agree g n); [exact A|]. apply (use_fits n use _ v I). now left.
Qed.

Lemma meets_view n use x : meets g x use = solves (view g n use x) (source g).
Proof.
  apply (within_agree g (primary g)); [|apply L]. intros v V. now rewrite view_primary.
Qed.

Lemma met_agree n uses x y : instance g n uses -> agree n x y -> met g x uses = met g y uses.
Proof.
  intros I A. unfold met. do 2 f_equal. apply filter_ext_in. intros use U.
  apply (within_agree g (primary g)); [|apply L]. intros v _.
  apply (value_agree g n); [exact A|]. now apply (use_fits n use uses).
Qed.

Lemma at_most uses : forall n x, instance g n uses -> assignment g x ->
  (score x (reduce g n uses) <= s * Z.of_nat (length uses) + (c - s) * met g x uses)%Z.
Proof.
  induction uses as [|use uses IH]; intros n x I X; [cbn; lia|].
  cbn [reduce length]. rewrite score_app, met_cons, (meets_view n), Nat2Z.inj_succ.
  rewrite (proj1 (copy_view g n use x)).
  pose proof (upper _ _ _ _ L _ (view_assignment n use uses x I X)) as U.
  specialize (IH _ x (instance_tail g n (fresh g) use uses I) X).
  destruct (solves (view g n use x) (source g)); lia.
Qed.

Lemma at_least uses : forall n x, instance g n uses -> assignment g x ->
  exists y, assignment g y /\ agree n x y /\
  (least * Z.of_nat (length uses) + (c - least) * met g x uses <= score y (reduce g n uses))%Z.
Proof.
  induction uses as [|use uses IH]; intros n x I X.
  { exists x. repeat split; [exact X|cbn; lia]. }
  (* The first copy gets its best witness, and the others keep clear of its variables. *)
  destruct (lower _ _ _ _ L _ (view_assignment n use uses x I X)) as (w & W & Aw & Sw).
  set (x' := fun v => if v <? n then x v else w (primary g + (v - n))).
  assert (X' : assignment g x') by (intros v; unfold x'; destruct (v <? n); auto).
  assert (A' : agree n x x') by (intros v V; unfold x'; now destruct (Nat.ltb_spec v n); [|lia]).
  destruct (IH _ x' (instance_tail g n (fresh g) use uses I) X') as (y & Y & Ay & Sy).
  assert (A : agree n x y) by (intros v V; rewrite (A' v V); apply Ay; lia).
  assert (Same : agree (primary g + fresh g) (view g n use y) w).
  { intros v V. destruct (Nat.lt_ge_cases v (primary g)) as [P|P].
    - rewrite <- (Aw v P). symmetry. now apply (view_agree n use uses).
    - rewrite view_fresh, <- Ay by lia. unfold x'.
      destruct (Nat.ltb_spec (n + (v - primary g)) n); [lia|]. f_equal. lia. }
  exists y. repeat split; [exact Y|exact A|].
  cbn [reduce length]. rewrite score_app, met_cons, (meets_view n), Nat2Z.inj_succ.
  rewrite (proj1 (copy_view g n use y)), (proj1 (within_agree g _ _ _ _ Same (body_within _ _ _ _ L))).
  rewrite (met_agree n uses x x') by (auto; intros u t U; apply I; now right).
  destruct (solves (view g n use x) (source g)); lia.
Qed.

Lemma meets_all n uses x : instance g n uses -> assignment g x ->
  forallb (meets g x) uses = true <->
  exists y, assignment g y /\ agree n x y /\ (c * Z.of_nat (length uses) <= score y (reduce g n uses))%Z.
Proof.
  intros I X. destruct (met_all g x uses) as [M ->]. split.
  - intros E. destruct (at_least uses n x I X) as (y & Y & A & S). rewrite E in S.
    exists y. repeat split; auto. lia.
  - intros (y & Y & A & S). pose proof (at_most uses n y I Y) as U.
    rewrite <- (met_agree n uses x y I A) in U. pose proof (has_gap _ _ _ _ L). nia.
Qed.

Theorem local_reduces : reduces g c s least.
Proof.
  split; [apply L|]. split.
  - intros n uses x I X. split; [now apply at_most|now apply at_least].
  - intros n uses I. split.
    + intros (x & X & M). apply (meets_all n uses x I X) in M. destruct M as (y & Y & _ & S). eauto.
    + intros (y & Y & S). exists y. split; [exact Y|]. apply (meets_all n uses y I Y).
      exists y. now repeat split.
Qed.

Lemma solves_reduce x uses : whole (body g) = c -> forall n,
  (score x (reduce g n uses) <= c * Z.of_nat (length uses))%Z /\
  (solves x (reduce g n uses) = true <-> (c * Z.of_nat (length uses) <= score x (reduce g n uses))%Z).
Proof.
  intros E. induction uses as [|use uses IH]; intros n.
  { cbn. split; [lia|]. split; [lia|reflexivity]. }
  cbn [reduce length]. unfold solves. rewrite forallb_app, andb_true_iff, score_app, Nat2Z.inj_succ.
  destruct (copy_view g n use x) as [S A], (IH (n + fresh g)) as [U R].
  destruct (solves_score (view g n use x) (body g) (weights_positive _ _ _ _ L)) as [U' R'].
  unfold solves in *. rewrite S, A, R, R'. lia.
Qed.

Theorem local_keeps_solutions : whole (body g) = c -> keeps_solutions g.
Proof.
  intros E n uses x I X. rewrite (meets_all n uses x I X).
  split; intros (y & Y & A & S); exists y; repeat split; auto; now apply (solves_reduce y uses E n).
Qed.

Theorem local_extends_once : locally_unique g -> extends_once g.
Proof.
  intros U n uses x y I X Y. revert n I. induction uses as [|use uses IH]; intros n I Sx Sy A.
  { intros v V. apply A. cbn [length] in V. lia. }
  cbn [reduce length] in *. unfold solves in Sx, Sy. rewrite forallb_app, andb_true_iff in Sx, Sy.
  destruct Sx as [Cx Rx], Sy as [Cy Ry].
  assert (Same : agree (primary g + fresh g) (view g n use x) (view g n use y)).
  { apply U; eauto using view_assignment, view_agree; now rewrite <- (proj2 (copy_view g n use _)). }
  replace (n + fresh g * S (length uses)) with (n + fresh g + fresh g * length uses) by lia.
  apply IH; eauto using instance_tail. intros v V. destruct (Nat.lt_ge_cases v n); [auto|].
  specialize (Same (primary g + (v - n))). rewrite !view_fresh in Same by lia.
  replace (n + (primary g + (v - n) - primary g)) with v in Same by lia. apply Same. lia.
Qed.
End AllSizes.
