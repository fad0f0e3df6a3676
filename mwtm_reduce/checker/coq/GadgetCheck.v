(** The finite check, by branch and bound. A gadget that passes it has what GadgetStatements.v claims. *)
From Coq Require Import Lia.
Require Export GadgetStatements.
Require Import GadgetProofs.

(** A partial assignment lists the values of the first variables. *)
Definition total (l : list nat) v := nth v l 0.
Definition prefix (z : nat -> nat) n := map z (seq 0 n).

(** The evidence, which is not trusted: a witness for each assignment to the primary variables. *)
Inductive witnesses := Leaf (w : list nat) | Node (children : list witnesses).
Fixpoint witness (t : witnesses) (a : list nat) :=
  match t, a with
  | Node children, k :: rest => witness (nth k children (Leaf [])) rest
  | Leaf w, _ => w
  | _, _ => []
  end.

Section Check.
Variables (g : gadget) (c s least : Z) (evidence : witnesses).

(** Every way to add [depth] values comes upon a partial assignment that is [settled]. *)
Fixpoint search (settled : list nat -> bool) depth l :=
  if settled l then true else
  match depth with
  | 0 => false
  | S d => forallb (fun k => search settled d (l ++ [k])) (seq 0 (values g))
  end.
Definition every_row (ok : list nat -> bool) :=
  search (fun a => if length a =? primary g then ok a else false) (primary g) [].

(** The weight of the constraints that are not yet violated. *)
Fixpoint hope n x cs : Z :=
  match cs with
  | [] => 0
  | one :: rest =>
    (if forallb (fits g n) (terms one) then if holds x one then weight one else 0 else weight one)
    + hope n x rest
  end.
Definition capped top l := (hope (length l) (total l) (body g) <=? top)%Z.

Definition check_row a :=
  let best := a ++ witness evidence a in
  let satisfies := solves (total a) (source g) in
  search (capped (if satisfies then c else s)) (fresh g) a
  && forallb (fun k => k <? values g) best
  && ((if satisfies then c else least) <=? score (total best) (body g))%Z.
Definition check :=
  (2 <=? values g) && within g (primary g) (source g) && within g (primary g + fresh g) (body g)
  && positive_weights (body g) && (s <? c)%Z && every_row check_row.

Definition is_witness a l :=
  if length l =? primary g + fresh g then Among [a ++ witness evidence a] l else false.
Definition check_unique :=
  every_row (fun a => search (fun l => capped (whole (body g) - 1) l || is_witness a l) (fresh g) a).

Lemma prefix_length z n : length (prefix z n) = n.
Proof. unfold prefix. generalize 0. induction n; intros start; cbn; auto. Qed.

Lemma prefix_agree z n more : agree n z (total (prefix z n ++ more)).
Proof.
  intros v V. unfold total. rewrite app_nth1 by now rewrite prefix_length.
  rewrite (nth_indep _ 0 (z 0)) by now rewrite prefix_length.
  unfold prefix. now rewrite map_nth, seq_nth.
Qed.

Lemma prefix_total z n : agree n z (total (prefix z n)).
Proof. rewrite <- (app_nil_r (prefix z n)). apply prefix_agree. Qed.

Lemma search_sound settled z depth : assignment g z -> forall n,
  search settled depth (prefix z n) = true -> exists m, settled (prefix z m) = true.
Proof.
  intros A. induction depth as [|d IH]; intros n; cbn [search];
    destruct (settled (prefix z n)) eqn:E; try discriminate; eauto.
  rewrite forallb_forall. intros F. apply (IH (S n)). unfold prefix. rewrite seq_S, map_app.
  apply F, in_seq. specialize (A (0 + n)). lia.
Qed.

Lemma every_row_sound ok z : assignment g z -> every_row ok = true -> ok (prefix z (primary g)) = true.
Proof.
  intros A E. destruct (search_sound _ z _ A 0 E) as [m M]. rewrite prefix_length in M.
  destruct (Nat.eqb_spec m (primary g)) as [Same|]; [now rewrite <- Same|discriminate].
Qed.

Lemma capped_sound top z n : positive_weights (body g) = true ->
  capped top (prefix z n) = true -> (score z (body g) <= top)%Z.
Proof.
  unfold capped, positive_weights. rewrite Z.leb_le, prefix_length. intros P. apply Z.le_trans.
  induction (body g) as [|one rest IH]; cbn [score hope forallb] in *; [lia|].
  rewrite andb_true_iff, Z.ltb_lt in P. destruct P as [P Q]. specialize (IH Q).
  destruct (forallb (fits g n) (terms one)) eqn:F.
  - rewrite <- (holds_agree g n _ _ one (prefix_total z n) F). lia.
  - destruct (holds z one); lia.
Qed.

Lemma check_local : check = true -> local g c s least.
Proof.
  unfold check. rewrite !andb_true_iff, Nat.leb_le, Z.ltb_lt. intros (((((Two & Src) & Body) & P) & Gap) & Rows).
  constructor; auto; intros z A; pose proof (every_row_sound _ z A Rows) as R; unfold check_row in R;
    rewrite !andb_true_iff, <- (proj2 (within_agree g _ _ _ _ (prefix_total z _) Src)) in R;
    destruct R as [[Upper Range] Lower].
  - destruct (search_sound _ z _ A _ Upper) as [m M]. now apply (capped_sound _ z m).
  - eexists. split; [|split; [|apply Z.leb_le, Lower]]; [|apply prefix_agree].
    intros v. rewrite forallb_forall in Range. unfold total.
    edestruct nth_in_or_default as [N|N]; [apply Nat.ltb_lt, Range, N|rewrite N; lia].
Qed.

Lemma solution_is_witness z : check = true -> check_unique = true ->
  assignment g z -> solves z (body g) = true ->
  prefix z (primary g + fresh g) = prefix z (primary g) ++ witness evidence (prefix z (primary g)).
Proof.
  intros K U A Sz. pose proof (weights_positive _ _ _ _ (check_local K)) as P.
  destruct (search_sound _ z _ A _ (every_row_sound _ z A U)) as [m M].
  apply orb_true_iff in M. destruct M as [M|M].
  - apply (capped_sound _ z m P) in M. apply (solves_score z _ P) in Sz. lia.
  - unfold is_witness, Among in M. rewrite prefix_length in M.
    destruct (Nat.eqb_spec m (primary g + fresh g)) as [Same|]; [rewrite Same in M|discriminate].
    destruct (in_dec _ _ _) as [[E|[]]|]; [now symmetry|discriminate].
Qed.

Theorem gadget_reduces : check = true -> reduces g c s least.
Proof. intros K. apply local_reduces, check_local, K. Qed.

Theorem exact_gadget : check && (whole (body g) =? c)%Z = true -> reduces g c s least /\ keeps_solutions g.
Proof.
  rewrite andb_true_iff, Z.eqb_eq. intros [K E].
  split; [now apply gadget_reduces|exact (local_keeps_solutions _ _ _ _ (check_local K) E)].
Qed.

Theorem parsimonious_gadget : check && (whole (body g) =? c)%Z && check_unique = true ->
  reduces g c s least /\ keeps_solutions g /\ extends_once g.
Proof.
  intros [E U]%andb_true_iff. destruct (exact_gadget E) as [R S]. apply andb_true_iff in E as [K _].
  split; [exact R|split; [exact S|]]. apply (local_extends_once _ _ _ _ (check_local K)).
  intros z w Az Aw Sz Sw A v V.
  assert (Same : prefix z (primary g) = prefix w (primary g)).
  { apply map_ext_in. intros u I%in_seq. apply A. lia. }
  rewrite (prefix_total z _ v V), (prefix_total w _ v V).
  now rewrite (solution_is_witness z), (solution_is_witness w), Same.
Qed.
End Check.
