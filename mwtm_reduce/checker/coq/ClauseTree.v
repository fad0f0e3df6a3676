(** What all three reductions share: from an assignment to a solution, and back. *)
Require Export Sums.

Definition lost a (f : list (clause * Z)) := sum (fun c => if holds a (fst c) then 0%Z else snd c) f.
Definition held (f : list (clause * Z)) x s := sum (fun c => if has x s (fst c) then snd c else 0%Z) f.

Lemma variable_node_injective l k : variable_node l = variable_node k -> l = k.
Proof. destruct l as [x []], k as [y []]; unfold variable_node; simpl; intros; f_equal; lia. Qed.

Lemma in_occurrences f j l : In (j, l) (occurrences f) <-> j < length f /\ In l (fst (clause_at f j)).
Proof.
  unfold occurrences. rewrite in_flat_map. setoid_rewrite in_map_iff. setoid_rewrite in_seq. split.
  - intros (k & Hk & l' & [= -> ->] & Hl). split; [lia | exact Hl].
  - intros [Hj Hl]. exists j. split; [lia | eauto].
Qed.

Lemma nth_of_repeat (u : option nat) count i : nth i (repeat u count) None = if i <? count then u else None.
Proof. revert i. induction count as [| count IH]; intros [| i]; [reflexivity .. | exact (IH i)]. Qed.

Section ClauseTree.
Variables (n : nat) (f : list (clause * Z)) (e : nat -> Z) (dummies : nat).
Hypothesis Over : over n (map fst f).
Let I := clause_tree n f e dummies.
Let m := length f.
Let first_dummy := 1 + 2 * n + length (occurrences f).
Definition target := (sum snd f + sum e (seq 0 n))%Z.

Lemma size : length (tree I) = first_dummy + dummies.
Proof. unfold first_dummy. simpl. rewrite !app_length, map_length, !repeat_length. lia. Qed.

Lemma occurrence_spec v j l : occurrence_at n f v = Some (j, l) ->
  2 * n < v < first_dummy /\ j < m /\ In l (fst (clause_at f j)) /\ fst l < n.
Proof.
  unfold occurrence_at. destruct (Nat.ltb_spec v (1 + 2 * n)); [easy |]. intros At.
  assert (v - (1 + 2 * n) < length (occurrences f)) by (apply nth_error_Some; congruence).
  apply nth_error_In, in_occurrences in At as [Hj Hl]. repeat split; try (unfold first_dummy; lia); auto.
  apply (Over _ _) with (2 := Hl). now apply in_map, nth_In.
Qed.

Lemma variable_node_range l : fst l < n -> 0 < variable_node l <= 2 * n.
Proof. unfold variable_node. destruct (snd l); lia. Qed.

Lemma parent_spec v : parent (tree I) v =
  match occurrence_at n f v with
  | Some o => Some (variable_node (snd o))
  | None => if (0 <? v) && (v <? first_dummy + dummies) then Some 0 else None
  end.
Proof.
  destruct v as [| v]; [reflexivity |]. unfold parent, occurrence_at, first_dummy.
  cbn [tree I clause_tree nth]. change (0 <? S v) with true. cbn [andb].
  destruct (Nat.ltb_spec (S v) (1 + 2 * n)).
  - rewrite app_nth1, nth_of_repeat by (rewrite repeat_length; lia).
    now rewrite !(proj2 (Nat.ltb_lt _ _)) by lia.
  - rewrite app_nth2; rewrite repeat_length; [| lia].
    change (S v - (1 + 2 * n)) with (v - 2 * n). destruct (nth_error _ _) eqn:At.
    + rewrite app_nth1 by (rewrite map_length; apply nth_error_Some; congruence).
      apply nth_error_nth. now erewrite map_nth_error by exact At.
    + apply nth_error_None in At. rewrite app_nth2, nth_of_repeat; rewrite map_length; [| lia].
      destruct (Nat.ltb_spec (v - 2 * n - length (occurrences f)) dummies);
        [rewrite (proj2 (Nat.ltb_lt _ _)) by lia | rewrite (proj2 (Nat.ltb_ge _ _)) by lia]; reflexivity.
Qed.

Lemma parent_cases u v : parent (tree I) v = Some u ->
  u = 0 /\ 0 < v \/ exists j l, occurrence_at n f v = Some (j, l) /\ u = variable_node l.
Proof.
  rewrite parent_spec. destruct (occurrence_at n f v) as [[j l] |].
  - intros [= <-]. eauto.
  - destruct (Nat.ltb_spec 0 v), (v <? _); try easy. intros [= <-]. auto.
Qed.

Lemma clause_tree_is_tree : is_tree (tree I).
Proof.
  split.
  - intros u v H. apply parent_cases in H as [H | (j & l & At & ->)]; [lia |].
    apply occurrence_spec in At. pose proof (variable_node_range l). intuition lia.
  - intros v Hv. rewrite size in Hv. rewrite parent_spec. destruct (occurrence_at n f v); [easy |].
    now rewrite !(proj2 (Nat.ltb_lt _ _)) by lia.
Qed.

Lemma above_cases u v : above (tree I) u v ->
  u = 0 \/ exists j l, occurrence_at n f v = Some (j, l) /\ u = variable_node l.
Proof.
  induction 1 as [v H | v w H _ [IH | (j & l & At & _)]]; apply parent_cases in H; [tauto | auto |].
  exfalso. apply occurrence_spec in At. destruct H as [H | (j' & l' & At' & ->)]; [lia |].
  apply occurrence_spec in At'. pose proof (variable_node_range l'). intuition lia.
Qed.

Definition earned node j := if serves n f (node j) j then snd (clause_at f j) else 0%Z.
Definition enforced node x := if enforces (node (m + x)) x then e x else 0%Z.

Lemma total_spec node : total I node = (sum (earned node) (seq 0 m) + sum (enforced node) (seq 0 n))%Z.
Proof.
  unfold total. cbn [tasks weight I clause_tree]. fold m.
  rewrite seq_app, sum_app, (sum_shift _ (0 + m)). f_equal; apply sum_ext; intros k Hk; apply in_seq in Hk.
  - now rewrite (proj2 (Nat.ltb_lt _ _)) by lia.
  - rewrite (proj2 (Nat.ltb_ge _ _)) by lia. now replace (0 + m + k - m) with k by lia.
Qed.

Lemma kept_spec a :
  sum (fun j => if holds a (fst (clause_at f j)) then snd (clause_at f j) else 0%Z) (seq 0 m)
  = (sum snd f - lost a f)%Z.
Proof.
  unfold clause_at, m. rewrite (sum_nth (fun c => if holds a (fst c) then snd c else 0%Z)).
  apply Z.add_move_r. unfold lost. rewrite <- sum_add. apply sum_ext. intros c _. destruct (holds _ _); lia.
Qed.

(** * From an assignment to a solution *)
Section Embedding.
Variable a : nat -> bool.
Hypothesis Room : m <= dummies \/ forall c, In c f -> holds a (fst c) = true.

Let fits j v := match occurrence_at n f v with
                | Some (k, l) => (k =? j) && eqb (a (fst l)) (snd l) | None => false end.
Let node k :=
  if k <? m then match find (fits k) (seq 0 first_dummy) with Some v => v | None => first_dummy + k end
  else variable_node (k - m, negb (a (k - m))).

Lemma node_cases k : k < m + n ->
  (exists l, occurrence_at n f (node k) = Some (k, l) /\ a (fst l) = snd l)
  \/ (k < m /\ holds a (fst (clause_at f k)) = false /\ node k = first_dummy + k)
  \/ (m <= k /\ node k = variable_node (k - m, negb (a (k - m))) /\ 0 < node k <= 2 * n).
Proof.
  intros Hk. unfold node. destruct (Nat.ltb_spec k m).
  2: { do 2 right. split; [lia | split; [easy |]]. apply variable_node_range. simpl. lia. }
  destruct (find _ _) as [v |] eqn:Found.
  - left. apply find_some in Found as [_ Fit]. unfold fits in Fit.
    destruct (occurrence_at n f v) as [[j l] |]; [| easy].
    apply andb_true_iff in Fit as [->%Nat.eqb_eq True%eqb_prop]. eauto.
  - right. left. repeat split; auto. apply not_true_is_false. intros (l & Hl & True)%existsb_exists.
    destruct (In_nth_error (occurrences f) (k, l)) as [i At]; [now apply in_occurrences |].
    assert (i < length (occurrences f)) by (apply nth_error_Some; congruence).
    apply find_none with (x := 1 + 2 * n + i) in Found; [| apply in_seq; unfold first_dummy; lia].
    unfold fits, occurrence_at in Found. rewrite (proj2 (Nat.ltb_ge _ _)) in Found by lia.
    replace (1 + 2 * n + i - (1 + 2 * n)) with i in Found by lia.
    now rewrite At, Nat.eqb_refl, True in Found.
Qed.

Lemma node_solution : solution I node.
Proof.
  assert (2 * n < first_dummy) by (unfold first_dummy; lia).
  intros k Hk. rewrite size. split; [| split; [easy | intros j Hj Other; split]].
  - destruct (node_cases k Hk) as [(l & At%occurrence_spec & _) | [(Lt & False & ->) | ?]]; try lia.
    destruct Room as [? | All]; [lia |]. now rewrite All in False by now apply nth_In.
  - intros Same.
    destruct (node_cases j Hj) as [(l & At & _) | [? | (? & Nj & ?)]],
             (node_cases k Hk) as [(l' & At' & _) | [? | (? & Nk & ?)]];
      try congruence; try apply occurrence_spec in At; try apply occurrence_spec in At'; try lia.
    rewrite Nj, Nk in Same. apply variable_node_injective in Same. injection Same. lia.
  - intros [Root | (i & l & At & Upper)]%above_cases.
    { destruct (node_cases j Hj) as [(l & At%occurrence_spec & _) | [? | ?]]; lia. }
    pose proof (occurrence_spec _ _ _ At) as (? & _ & _ & ?%variable_node_range).
    destruct (node_cases j Hj) as [(l' & At'%occurrence_spec & _) | [? | (_ & Nj & _)]]; try lia.
    destruct (node_cases k Hk) as [(l' & At' & True) | [? | ?]]; try lia.
    rewrite Nj in Upper. apply variable_node_injective in Upper. rewrite At in At'.
    injection At' as _ <-. subst l. simpl in True. now destruct (a (j - m)).
Qed.

Lemma embedding : reaches I (target - lost a f).
Proof.
  exists node. split; [apply node_solution |]. rewrite total_spec. unfold target.
  assert (sum (earned node) (seq 0 m) = sum snd f - lost a f)%Z; [| enough (sum (enforced node) (seq 0 n) = sum e (seq 0 n)) by lia].
  - rewrite <- kept_spec. apply sum_ext. intros j Hj%in_seq. unfold earned, serves.
    destruct (node_cases j) as [(l & At & True) | [(_ & -> & ->) | ?]]; try lia.
    + rewrite At. simpl. rewrite Nat.eqb_refl. apply occurrence_spec in At.
      replace (holds a _) with true; [reflexivity |]. symmetry. apply existsb_exists.
      exists l. now rewrite True, eqb_reflx.
    + destruct (occurrence_at _ _ _) as [[i l] |] eqn:At; [apply occurrence_spec in At; lia | reflexivity].
  - apply sum_ext. intros x _. unfold enforced, enforces, node.
    rewrite (proj2 (Nat.ltb_ge _ _)) by lia. replace (m + x - m) with x by lia.
    destruct (a x); cbn [negb]; now rewrite Nat.eqb_refl, ?orb_true_r.
Qed.
End Embedding.

(** * From a solution to an assignment *)
Section Extraction.
Variable node : nat -> nat.
Hypothesis Solution : solution I node.
Hypothesis Weights : forall c, In c f -> (0 <= snd c)%Z.
Hypothesis Enforcement : forall x, (0 <= e x)%Z.

Let is_free x := negb (enforces (node (m + x)) x).
Let heavier x := (held f x false <? held f x true)%Z.
Let a x := if is_free x then heavier x else node (m + x) =? variable_node (x, false).
Let risked x (c : clause * Z) := if is_free x && has x (negb (heavier x)) (fst c) then snd c else 0%Z.

Lemma weight_nonneg j : j < m -> (0 <= snd (clause_at f j))%Z.
Proof. intros. now apply Weights, nth_In. Qed.

(** A clause that earns is true, or has the lighter literal of a variable that is not enforced. *)
Lemma earned_le j : j < m -> let c := clause_at f j in
  (earned node j <= (if holds a (fst c) then snd c else 0) + sum (fun x => risked x c) (seq 0 n))%Z.
Proof.
  intros Hj c. pose proof (weight_nonneg j Hj) as W. fold c in W.
  assert (Risk : forall x, In x (seq 0 n) -> (0 <= risked x c)%Z)
    by (intros; unfold risked; destruct (_ && _); lia).
  pose proof (sum_nonneg _ _ Risk). unfold earned, serves. fold c.
  destruct (holds a (fst c)) eqn:False; [destruct (match occurrence_at _ _ _ with Some _ => _ | _ => _ end); lia |].
  destruct (occurrence_at n f (node j)) as [[i [x s]] |] eqn:At; [| lia]. cbn [fst].
  destruct (Nat.eqb_spec i j) as [-> |]; [| lia].
  pose proof (occurrence_spec _ _ _ At) as (_ & _ & Hl & Hx). fold c in Hl. simpl in Hx.
  assert (Wrong : a x <> s).
  { intros <-. apply not_true_iff_false in False. apply False, existsb_exists.
    exists (x, a x). now rewrite eqb_reflx. }
  assert (Unblocked : node (m + x) <> variable_node (x, s)).
  { intros Same. destruct (Solution j) as (_ & _ & Apart); [simpl; fold m; lia |].
    apply (Apart (m + x)); [simpl; fold m; lia | lia |]. apply above_child. now rewrite parent_spec, At, Same. }
  apply Z.le_trans with (risked x c); [| apply (sum_term _ _ _ Risk), in_seq; lia].
  unfold risked. unfold a in Wrong. destruct (is_free x) eqn:Free.
  - replace (has _ _ _) with true; [simpl; lia |]. symmetry. apply existsb_exists.
    exists (x, s). split; [exact Hl |]. simpl. rewrite Nat.eqb_refl. now destruct (heavier x), s.
  - exfalso. unfold is_free, enforces in Free.
    destruct (Nat.eqb_spec (node (m + x)) (variable_node (x, true))),
             (Nat.eqb_spec (node (m + x)) (variable_node (x, false))), s; easy.
Qed.

Lemma clauses_le : (sum (earned node) (seq 0 m) <= sum snd f - lost a f
  + sum (fun x => if is_free x then Z.min (held f x true) (held f x false) else 0) (seq 0 n))%Z.
Proof.
  eapply Z.le_trans; [apply sum_le; intros j Hj%in_seq; apply earned_le; lia |].
  cbv zeta. rewrite sum_add, kept_spec, sum_swap. apply Z.add_le_mono_l, sum_le. intros x _.
  unfold clause_at, m. rewrite (sum_nth (risked x)). unfold risked. destruct (is_free x); simpl.
  - fold (held f x (negb (heavier x))). unfold heavier. destruct (Z.ltb_spec (held f x false) (held f x true)); simpl; lia.
  - rewrite sum_const. lia.
Qed.

(** If enforcement earns at least the lighter side, giving it up gains nothing. *)
Lemma extraction_tight : (forall x, Z.min (held f x true) (held f x false) <= e x)%Z ->
  exists a, (total I node <= target - lost a f)%Z.
Proof.
  intros Enough. exists a. rewrite total_spec. pose proof clauses_le as Le. unfold target.
  set (freed := fun x => if is_free x then _ else 0%Z) in Le.
  enough (sum freed (seq 0 n) + sum (enforced node) (seq 0 n) <= sum e (seq 0 n))%Z by lia.
  rewrite <- sum_add. apply sum_le. intros x _. specialize (Enough x).
  unfold freed, enforced, is_free. destruct (enforces _ _); simpl; lia.
Qed.

(** Whatever it earns, either all variables are enforced, or one's earnings are lost. *)
Lemma extraction : (exists a, total I node <= target - lost a f)%Z \/ (exists x, total I node <= target - e x)%Z.
Proof.
  rewrite total_spec. unfold target.
  assert (Each : forall x, In x (seq 0 n) -> (enforced node x <= e x)%Z).
  { intros x _. specialize (Enforcement x). unfold enforced. destruct (enforces _ _); lia. }
  destruct (find is_free (seq 0 n)) as [x |] eqn:Found.
  - right. exists x. apply find_some in Found as [Hx Free%negb_true_iff].
    pose proof (sum_short_by _ _ _ _ Each Hx) as Short. unfold enforced at 2 in Short. rewrite Free in Short.
    enough (sum (earned node) (seq 0 m) <= sum snd f)%Z by lia.
    rewrite <- (sum_nth snd f ([], 0%Z)). apply sum_le. intros j Hj%in_seq.
    pose proof (weight_nonneg j ltac:(lia)). unfold earned, clause_at in *. destruct (serves _ _ _ _); lia.
  - left. exists a. pose proof clauses_le as Le. apply sum_le in Each.
    rewrite (sum_ext _ (fun _ => 0%Z) (seq 0 n)), sum_const in Le; [lia |].
    intros x Hx. now rewrite (find_none _ _ Found x Hx).
Qed.
End Extraction.
End ClauseTree.
