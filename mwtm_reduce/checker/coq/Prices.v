(** Any prices bound every solution. *)
Require Import Sums.

Section Antichains.
Variable t : forest.
Hypothesis Forest : is_forest t.

Definition under u v := u = v \/ above t u v.
Definition antichain l := NoDup l /\ forall u v, In u l -> In v l -> ~ above t u v.

Lemma in_children u v : In v (children t u) <-> v < length t /\ parent t v = u.
Proof.
  unfold children. rewrite filter_In, in_seq.
  destruct (parent t v), u; rewrite ?Nat.eqb_eq; intuition (congruence || lia).
Qed.

Lemma child_in_range u v : parent t v = Some u -> v < length t.
Proof. intros H. apply Nat.nle_gt. intros Out. unfold parent in H. now rewrite nth_overflow in H. Qed.

Lemma under_step u w v : under u w -> parent t v = Some w -> under u v.
Proof. intros [<- | H] P; right; [now apply above_child | now apply (above_further _ _ _ w)]. Qed.

Lemma under_a_child u v : above t u v -> exists c, In c (children t (Some u)) /\ under c v.
Proof.
  induction 1 as [v P | v w P _ (c & Hc & U)].
  - exists v. split; [apply in_children; eauto using child_in_range | now left].
  - eauto using under_step.
Qed.

Lemma under_a_root v : v < length t -> exists r, In r (children t None) /\ under r v.
Proof.
  induction v as [v IH] using lt_wf_ind. intros Hv. destruct (parent t v) as [u |] eqn:P.
  - pose proof (Forest _ _ P). destruct (IH u) as (r & Hr & U); eauto using under_step. lia.
  - exists v. split; [now apply in_children | now left].
Qed.

Lemma above_lt u v : above t u v -> u < v.
Proof. induction 1 as [v P | v w P _ IH]; apply Forest in P; lia. Qed.

Variable value : nat -> Z.
Definition covers levels u := forall l, antichain l -> (forall v, In v l -> under u v) ->
  (sum value l <= best_antichain t value levels u)%Z.

Lemma divide (P Q : nat -> Prop) l : NoDup l -> (forall v, In v l -> P v \/ Q v) ->
  exists p q, NoDup p /\ NoDup q /\ sum value l = (sum value p + sum value q)%Z /\
    (forall v, In v p -> In v l /\ P v) /\ (forall v, In v q -> In v l /\ Q v).
Proof.
  induction 1 as [| v l New _ IH]; intros H.
  - exists [], []. repeat split; try constructor; easy.
  - destruct IH as (p & q & Np & Nq & Sum & Hp & Hq); auto with datatypes.
    destruct (H v (or_introl eq_refl)); [exists (v :: p), q | exists p, (v :: q)];
      (split; [| split; [| split; [simpl; lia |]]]); auto;
      try (constructor; [firstorder | assumption]);
      split; intros u; specialize (Hp u); specialize (Hq u); simpl; intuition (subst; auto).
Qed.

Lemma spread levels tops : (forall u, In u tops -> covers levels u) ->
  forall l, antichain l -> (forall v, In v l -> exists u, In u tops /\ under u v) ->
  (sum value l <= sum (best_antichain t value levels) tops)%Z.
Proof.
  induction tops as [| u tops IH]; intros Covers l [Distinct Apart] Under.
  - destruct l as [| v l]; [easy |]. now destruct (Under v (or_introl eq_refl)) as (u & [] & _).
  - destruct (divide (under u) (fun v => exists w, In w tops /\ under w v) l Distinct)
      as (p & q & Np & Nq & -> & Hp & Hq).
    { intros v (w & [<- | Hw] & U)%Under; eauto. }
    rewrite sum_cons. apply Z.add_le_mono.
    + apply Covers; [now left | split; [exact Np |] | apply Hp]. intros x y Hx%Hp Hy%Hp. now apply Apart.
    + apply IH; [auto with datatypes | split; [exact Nq |] | apply Hq]. intros x y Hx%Hq Hy%Hq. now apply Apart.
Qed.

Lemma best_covers levels : forall u, u < length t <= u + levels -> covers levels u.
Proof.
  induction levels as [| levels IH]; intros u Range l Anti Under; [lia |]. cbn [best_antichain].
  destruct (in_dec Nat.eq_dec u l) as [Hu | Hu].
  - (* Nothing else is in an antichain with the top node. *)
    destruct Anti as [Distinct Apart].
    assert (Only : forall v, In v l -> u = v).
    { intros v Hv. destruct (Under v Hv) as [E | A]; [exact E | now destruct (Apart u v)]. }
    destruct l as [| x [| y l]]; [easy | rewrite <- (Only x) by (now left); simpl; lia |].
    rewrite <- (Only x), <- (Only y) in Distinct by auto with datatypes.
    inversion Distinct as [| ? ? New]. destruct New. now left.
  - apply Z.max_le_iff. right. apply spread; [| exact Anti |].
    + intros c [Hc P%Forest]%in_children. apply IH. lia.
    + intros v Hv. destruct (Under v Hv) as [<- | A]; [easy | now apply under_a_child].
Qed.
End Antichains.

Lemma margin_ge I price v k w : k < tasks I -> weight I v k = Some w -> (w - price k <= margin I price v)%Z.
Proof.
  intros Hk W. assert (In k (seq 0 (tasks I))) as H by (apply in_seq; lia). unfold margin.
  induction (seq 0 (tasks I)) as [| j l IH]; [easy |]. simpl.
  destruct H as [-> | Le%IH]; [rewrite W | destruct (weight I v j)]; lia.
Qed.

Lemma used_antichain I node : is_forest (tree I) -> solution I node ->
  antichain (tree I) (map node (seq 0 (tasks I))).
Proof.
  intros Forest S. split.
  - apply (NoDup_nth _ (node 0)). rewrite map_length, seq_length. intros i j Hi Hj.
    rewrite !map_nth, !seq_nth by assumption. intros Same.
    destruct (Nat.eq_dec i j) as [| Other]; [easy |]. destruct (S j Hj) as (_ & _ & Apart).
    now destruct (Apart i Hi Other).
  - intros u v (j & <- & Hj%in_seq)%in_map_iff (k & <- & Hk%in_seq)%in_map_iff.
    destruct (Nat.eq_dec j k) as [-> | Other]; [intros A%above_lt; [lia | exact Forest] |].
    apply (S k); lia.
Qed.

Lemma price_bound_bounds : bounds price_bound.
Proof.
  intros I price w Forest (node & S & <-). unfold price_bound.
  apply Z.le_trans with (sum price (seq 0 (tasks I)) + sum (margin I price) (map node (seq 0 (tasks I))))%Z.
  - rewrite sum_map, <- sum_add. apply sum_le. intros k Hk%in_seq.
    destruct (S k) as (_ & Allowed & _); [lia |]. destruct (weight I (node k) k) eqn:W; [| easy].
    apply (margin_ge _ price) in W; lia.
  - apply Z.add_le_mono_l, spread.
    + intros r [Hr _]%in_children. apply best_covers; [exact Forest | lia].
    + now apply used_antichain.
    + intros v (k & <- & Hk%in_seq)%in_map_iff. apply under_a_root; [exact Forest |]. apply S. lia.
Qed.
