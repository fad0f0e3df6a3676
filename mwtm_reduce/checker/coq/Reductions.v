(** The three reductions, from the facts about the clause tree. *)
Require Import ClauseTree.
Local Open Scope Z_scope.

Lemma lost_nonneg a f : (forall c, In c f -> 0 <= snd c) -> 0 <= lost a f.
Proof. intros W. apply sum_nonneg. intros c Hc%W. destruct (holds _ _); lia. Qed.

Lemma lost_ge a f c : (forall c, In c f -> 0 <= snd c) -> In c f -> holds a (fst c) = false -> snd c <= lost a f.
Proof.
  intros W Hc False. eapply Z.le_trans; [| apply sum_term with (2 := Hc)].
  - cbv beta. rewrite False. lia.
  - intros k Hk%W. destruct (holds a (fst k)); lia.
Qed.

(** * E3-SAT *)
Lemma occurrences_of_e3 f : e3 f -> length (occurrences (with_ones f)) = (3 * length f)%nat.
Proof.
  intros E3. unfold occurrences.
  assert (Each : forall l, (forall j, In j l -> j < length f)%nat ->
    length (flat_map (fun j => map (pair j) (fst (clause_at (with_ones f) j))) l) = (3 * length l)%nat).
  { induction l as [| j l IH]; intros H; [reflexivity |]. cbn [flat_map length].
    rewrite app_length, map_length, IH by auto with datatypes. rewrite E3; [lia |].
    assert (Hc : In (clause_at (with_ones f) j) (with_ones f)).
    { apply nth_In. unfold with_ones. rewrite map_length. auto with datatypes. }
    now apply in_map_iff in Hc as (c & <- & Hc). }
  unfold with_ones at 2. rewrite map_length, Each, seq_length; [easy |]. intros j Hj%in_seq. lia.
Qed.

Lemma reduce_e3sat_decides : decides_e3sat reduce_e3sat.
Proof.
  intros n f O E3. cbv zeta. unfold reduce_e3sat.
  assert (Over : over n (map fst (with_ones f))) by (unfold with_ones; now rewrite map_map, map_id).
  assert (W : forall c, In c (with_ones f) -> 0 <= snd c) by now intros c (k & <- & _)%in_map_iff.
  assert (T : target n (with_ones f) (fun _ => 1) = Z.of_nat (n + length f)).
  { unfold target, with_ones. rewrite sum_map. cbn [snd]. rewrite !sum_const, seq_length. lia. }
  assert (Back := fun node S => extraction n _ (fun _ => 1) 0 Over node S W (fun _ => Z.le_0_1)).
  rewrite T in Back. split; [now apply clause_tree_is_tree |].
  split; [rewrite size, occurrences_of_e3 by assumption; lia |].
  split; [simpl; unfold with_ones; now rewrite map_length |]. split; [split |].
  - intros [a H]. replace (Z.of_nat _) with (target n (with_ones f) (fun _ => 1) - lost a (with_ones f)).
    + apply embedding; [exact Over | right]. intros c (k & <- & Hk)%in_map_iff. now apply H.
    + unfold lost. rewrite (sum_ext _ (fun _ => 0)), sum_const; [lia |].
      intros c (k & <- & Hk)%in_map_iff. simpl. now rewrite H.
  - intros (node & S & Total). destruct (Back node S) as [[a Le] | [_ Le]]; [| lia].
    exists a. intros c Hc. destruct (holds a c) eqn:False; [easy |].
    pose proof (lost_ge a _ (c, 1) W (in_map _ _ _ Hc) False) as Ge. cbn [snd] in Ge. lia.
  - intros w (node & S & <-). destruct (Back node S) as [[a Le] | [_ Le]]; [| lia].
    pose proof (lost_nonneg a _ W). lia.
Qed.

(** * MaxSAT *)
Lemma soft_nonneg c : 0 <= soft c.
Proof. unfold soft. destruct (snd c); lia. Qed.

Lemma soft_le_heavy one f : 0 <= sum soft f <= heavy one f.
Proof.
  pose proof (sum_nonneg soft f (fun c _ => soft_nonneg c)). unfold heavy. destruct (existsb _ _); lia.
Qed.

Lemma worth_nonneg one f c : 0 <= worth one f c.
Proof. pose proof (soft_le_heavy one f). pose proof (soft_nonneg c). unfold worth. destruct (hard c); lia. Qed.

Lemma with_worth_nonneg one f c : In c (with_worth one f) -> 0 <= snd c.
Proof. intros (k & <- & _)%in_map_iff. apply worth_nonneg. Qed.

Lemma with_worth_over one n f : over n (map fst f) -> over n (map fst (with_worth one f)).
Proof. unfold with_worth. now rewrite map_map. Qed.

Lemma sum_worth one f : sum snd (with_worth one f) = heavy one f * count hard f + sum soft f.
Proof.
  unfold with_worth, worth, count. rewrite sum_map. generalize (heavy one f). intros H.
  induction f as [| [c [w |]] f IH]; [simpl; lia | ..]; rewrite !sum_cons, IH; cbn [hard soft snd]; lia.
Qed.

Lemma lost_if_kept one f a : keeps a f -> lost a (with_worth one f) = cost a f.
Proof.
  intros K. unfold lost, with_worth. rewrite sum_map. apply sum_ext. intros c Hc. simpl.
  specialize (K c Hc). unfold worth. destruct (hard c); [now rewrite K | reflexivity].
Qed.

Lemma kept_or_lost one f a :
  keeps a f \/ sum soft f < heavy one f <= lost a (with_worth one f).
Proof.
  destruct (find (fun c => hard c && negb (holds a (fst c))) f) as [c |] eqn:Found.
  - right. apply find_some in Found as [Hc [Hard False%negb_true_iff]%andb_true_iff]. split.
    + unfold heavy. replace (existsb hard f) with true; [lia |]. symmetry. apply existsb_exists. eauto.
    + replace (heavy one f) with (snd (fst c, worth one f c)) by (unfold worth; now rewrite Hard).
      apply lost_ge; [apply with_worth_nonneg | apply in_map_iff; eauto | exact False].
  - left. intros c Hc Hard. apply (find_none _ _ Found) in Hc. rewrite Hard in Hc. now apply negb_false_iff.
Qed.

Lemma identity_of one n f e : over n (map fst f) ->
  let g := with_worth one f in let I := clause_tree n g e (length f) in
  (forall node, solution I node ->
     (exists a, total I node <= target n g e - lost a g) \/ total I node <= target n g e - heavy one f) ->
  identity I f (target n g e).
Proof.
  intros Over%(with_worth_over one) g I Back. subst g.
  split; [now apply clause_tree_is_tree | split].
  - intros a K Least. split.
    + rewrite <- (lost_if_kept one) by exact K. apply embedding; [exact Over | left].
      unfold with_worth. now rewrite map_length.
    + assert (cost a f <= sum soft f).
      { apply sum_le. intros c _. pose proof (soft_nonneg c). destruct (holds _ _); lia. }
      pose proof (soft_le_heavy one f).
      intros w (node & [[b Le] | Le]%Back & <-); [| lia].
      destruct (kept_or_lost one f b) as [Kb | Lost]; [| lia].
      rewrite lost_if_kept in Le by exact Kb. apply Least in Kb. lia.
  - intros None w (node & [[b Le] | Le]%Back & <-).
    + destruct (kept_or_lost one f b) as [[]%None | Lost]. lia.
    + destruct (kept_or_lost one f (fun _ => true)) as [[]%None | Lost]. lia.
Qed.

Lemma reduce_paper_identity : paper_identity reduce_paper.
Proof.
  unfold paper_identity, paper_target.
  intros one n f Over.
  replace (_ + sum soft f) with (target n (with_worth one f) (fun _ => heavy one f))
    by (unfold target; rewrite sum_worth, sum_const, seq_length; lia).
  apply identity_of; [exact Over |]. intros node S.
  apply extraction in S as [? | [_ ?]]; auto.
  - now apply with_worth_over.
  - apply with_worth_nonneg.
  - pose proof (soft_le_heavy one f). lia.
Qed.

Lemma reduce_tight_identity : tight_identity reduce_tight.
Proof.
  unfold tight_identity, tight_target.
  intros one n f Over.
  replace (_ + sum soft f) with (target n (with_worth one f) (lighter one f))
    by (unfold target; rewrite sum_worth; lia).
  apply identity_of; [exact Over |]. intros node S. left.
  apply extraction_tight; [now apply with_worth_over | exact S | apply with_worth_nonneg |].
  intros x. unfold held, with_worth. rewrite !sum_map. apply Z.le_refl.
Qed.

(** * The tight reduction on E3-SAT *)
Definition signs x c := (if has x true c then 1 else 0) + (if has x false c then 1 else 0).

Lemma count_equal y n : count (Nat.eqb y) (seq 0 n) = if (y <? n)%nat then 1 else 0.
Proof.
  induction n; [reflexivity |]. unfold count in *. rewrite seq_S, sum_app, IHn. simpl.
  destruct (Nat.ltb_spec y n), (Nat.eqb_spec y n), (Nat.ltb_spec y (S n)); lia.
Qed.

Lemma signs_le n c : sum (fun x => signs x c) (seq 0 n) <= Z.of_nat (length c).
Proof.
  induction c as [| [y s] c IH]; [unfold signs; simpl; now rewrite sum_const |].
  apply Z.le_trans with (count (Nat.eqb y) (seq 0 n) + sum (fun x => signs x c) (seq 0 n)).
  - unfold count. rewrite <- sum_add. apply sum_le. intros x _. unfold signs. cbn [has existsb fst snd].
    fold (has x true c) (has x false c). now destruct (y =? x)%nat, s, (has x true c), (has x false c).
  - rewrite count_equal. cbn [length]. destruct (y <? n)%nat; lia.
Qed.

Lemma enforcement_of_e3 n f : e3 f ->
  0 <= 2 * sum (lighter 1 (unweighted f)) (seq 0 n) <= 3 * Z.of_nat (length f).
Proof.
  intros E3. set (g := unweighted f).
  assert (Side : forall x s, side 1 g x s = count (has x s) f).
  { intros. unfold side, g, unweighted. now rewrite sum_map. }
  assert (0 <= sum (lighter 1 g) (seq 0 n)).
  { apply sum_nonneg. intros x _. unfold lighter. rewrite !Side.
    apply Z.min_glb; apply sum_nonneg; intros c _; now destruct (has _ _ _). }
  enough (sum (lighter 1 g) (seq 0 n) + sum (lighter 1 g) (seq 0 n) <= 3 * Z.of_nat (length f)) by lia.
  rewrite <- sum_add, <- sum_const. apply Z.le_trans with (sum (fun x => sum (signs x) f) (seq 0 n)).
  - apply sum_le. intros x _. unfold lighter, signs. rewrite !Side, sum_add. unfold count. lia.
  - rewrite sum_swap. apply sum_le. intros c Hc%E3. pose proof (signs_le n c). lia.
Qed.

Lemma reduce_tight_on_e3sat : tight_on_e3sat reduce_tight.
Proof.
  intros n f best Over E3 Best E. split; [| now apply enforcement_of_e3].
  assert (Keeps : forall a, keeps a (unweighted f)) by now intros a c (k & <- & _)%in_map_iff.
  assert (Cost : forall a, count (holds a) f + cost a (unweighted f) = sum soft (unweighted f)).
  { intros a. unfold count, cost, unweighted. rewrite !sum_map, <- sum_add. apply sum_ext.
    intros c _. cbn [fst]. now destruct (holds a c). }
  assert (NoHard : count hard (unweighted f) = 0).
  { unfold count, unweighted. rewrite sum_map. cbn [hard snd]. now rewrite sum_const. }
  destruct (reduce_tight_identity 1%positive n (unweighted f)) as (_ & Optimum & _).
  { unfold unweighted. now rewrite map_map, map_id. }
  specialize (Optimum best (Keeps best)). unfold tight_target in Optimum. fold E in Optimum. rewrite NoHard in Optimum.
  pose proof (Cost best).
  replace (count (holds best) f + E)
    with (E + heavy 1 (unweighted f) * 0 + sum soft (unweighted f) - cost best (unweighted f)) by lia.
  apply Optimum. intros b _. specialize (Best b). specialize (Cost b). lia.
Qed.

Lemma gap_arithmetic : gap_carries_over.
Proof. intros q m k E Hq HE Hk. assert (2 * (q * E) <= 3 * (q * m)) by nia. lia. Qed.
