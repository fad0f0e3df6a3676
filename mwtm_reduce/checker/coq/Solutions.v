(** An instance as tables, and checking that a solution keeps the rules (checker/solutions.py). *)
Require Export Tries.

Record data := { task_count : N; default : option Z; nodes : list (option N * row); is_optional : bool }.
Definition plain m default nodes := Build_data m default nodes false.
Definition with_optional d := Build_data (task_count d) (default d) (nodes d) true.
Definition negate d := Build_data (task_count d) (option_map Z.opp (default d))
  (map (fun v => (fst v, map (fun kw => (fst kw, option_map Z.opp (snd kw))) (snd v))) (nodes d)) false.

Definition real_parent (nodes : list (option N * row)) v := option_map N.to_nat (fst (nth v nodes (None, []))).
Definition real_weight d v k := look_up k (snd (nth v (nodes d) (None, []))) (default d).

Record describes d I := {
  same_tasks : tasks I = N.to_nat (task_count d);
  same_size : length (tree I) = length (nodes d) + if is_optional d then tasks I else 0;
  same_parents : forall v, parent (tree I) v = real_parent (nodes d) v;
  same_weights : forall v k, v < length (nodes d) -> weight I v k = real_weight d v (N.of_nat k);
  spare_weights : forall v k, length (nodes d) <= v < length (tree I) ->
    weight I v k = if v =? length (nodes d) + k then Some 0%Z else None }.

Lemma plain_describes m default nodes : describes (plain m default nodes) (instance_of m default nodes).
Proof.
  split; cbn; rewrite ?map_length; try (easy || lia).
  intros v. exact (map_nth (fun v => option_map N.to_nat (fst v)) nodes (None, []) v).
Qed.

Lemma negate_describes d I : is_optional d = false -> describes d I -> describes (negate d) (negated I).
Proof.
  intros E [T S P W _]. rewrite E in S. unfold negate, real_parent, real_weight in *.
  set (f := fun v : option N * row => (fst v, map (fun kw => (fst kw, option_map Z.opp (snd kw))) (snd v))).
  assert (Nth : forall v, nth v (map f (nodes d)) (None, []) = f (nth v (nodes d) (None, [])))
    by exact (map_nth f (nodes d) (None, [])).
  split; unfold real_parent, real_weight; cbn [nodes default task_count is_optional negated tree tasks weight];
    rewrite ?map_length; try (easy || lia).
  - intros v. now rewrite Nth, P.
  - intros v k L. rewrite Nth, W by exact L. cbn.
    induction (snd (nth v (nodes d) (None, []))) as [| [j w] r IH]; cbn; [easy |]. now destruct (j =? _)%N.
  - intros v k L. exfalso. unfold row in *. lia.
Qed.

Lemma optional_describes d I : is_optional d = false -> describes d I -> describes (with_optional d) (optional I).
Proof.
  intros E [T S P W _]. rewrite E, Nat.add_0_r in S.
  split; cbn [with_optional optional nodes task_count is_optional tree tasks weight]; [exact T | | | |].
  - now rewrite app_length, repeat_length, S.
  - intros v. rewrite <- P. unfold parent. destruct (Nat.lt_ge_cases v (length (tree I))).
    + now apply app_nth1.
    + now rewrite app_nth2, nth_repeat, nth_overflow.
  - intros v k L. destruct (Nat.ltb_spec v (length (tree I))); [now apply W | lia].
  - intros v k L. rewrite S. destruct (Nat.ltb_spec v (length (nodes d))); [lia | easy].
Qed.

Definition parent_in (table : trie (option N * row)) v := fst (or_else (get v table) (None, [])).
Definition row_in (table : trie (option N * row)) v := snd (or_else (get v table) (None, [])).

Lemma table_nth {A} (l : list A) v d : or_else (get v (index 0 l)) d = nth (N.to_nat v) l d.
Proof. rewrite get_index, <- nth_default_eq. reflexivity. Qed.

Lemma parent_in_table d I v : describes d I ->
  parent (tree I) (N.to_nat v) = option_map N.to_nat (parent_in (index 0 (nodes d)) v).
Proof. intros D. unfold parent_in. now rewrite table_nth, (same_parents _ _ D). Qed.

Section Solution.
Variables (d : data) (table : trie (option N * row)) (size : N) (owner : trie N).

Definition weight_in v k :=
  if (v <? size)%N then look_up k (row_in table v) (default d)
  else if is_optional d && (v =? size + k)%N then Some 0%Z else None.

Fixpoint has_none_above (levels : nat) v :=
  match levels, parent_in table v with
  | _, None => true
  | S fewer, Some u => if has_key u owner then false else has_none_above fewer u
  | O, _ => false
  end.

Definition is_well_placed levels v k :=
  match weight_in v k, get v owner with
  | Some _, Some j => (j =? k)%N && has_none_above levels v
  | _, _ => false
  end.
End Solution.

(** The weight of a solution, given as each task's node. [None] if it breaks a rule. *)
Definition weight_of_solution d (placement : list N) :=
  let table := index 0 (nodes d) in let levels := length (nodes d) in let size := N.of_nat levels in
  let all := numbers 0 (N.to_nat (task_count d)) in let places := index 0 placement in
  let node k := or_else (get k places) 0%N in let owner := of_pairs (map (fun k => (node k, k)) all) in
  if forallb (fun k => is_well_placed d table size owner levels (node k) k) all
  then Some (sum (fun k => or_else (weight_in d table size (node k) k) 0%Z) all) else None.

Lemma weight_in_table d I v k w : describes d I -> k < tasks I ->
  weight_in d (index 0 (nodes d)) (N.of_nat (length (nodes d))) v (N.of_nat k) = Some w ->
  N.to_nat v < length (tree I) /\ weight I (N.to_nat v) k = Some w.
Proof.
  intros [_ S _ W Spare] K. unfold weight_in, row_in. rewrite table_nth.
  destruct (N.ltb_spec v (N.of_nat (length (nodes d)))).
  - intros E. rewrite W by lia. split; [lia | exact E].
  - destruct (is_optional d); [| easy]. cbn. destruct (N.eqb_spec v (N.of_nat (length (nodes d)) + N.of_nat k)); [| easy].
    intros E. rewrite Spare by lia. destruct (Nat.eqb_spec (N.to_nat v) (length (nodes d) + k)); [split; [lia | easy] | lia].
Qed.

Lemma none_above d I owner u v : describes d I -> above (tree I) u v -> forall levels,
  has_none_above (index 0 (nodes d)) owner levels (N.of_nat v) = true -> has_key (N.of_nat u) owner = false.
Proof.
  intros D. induction 1 as [v P | v w P _ IH]; rewrite <- (Nat2N.id v), (parent_in_table _ _ _ D) in P;
    intros [| levels]; cbn [has_none_above]; destruct (parent_in _ _) as [p |]; try easy; injection P as <-;
    rewrite N2Nat.id in *; destruct (has_key p owner) eqn:E; easy || eauto.
Qed.

Theorem solution_reaches d I placement w : describes d I -> weight_of_solution d placement = Some w -> reaches I w.
Proof.
  intros D. unfold weight_of_solution. rewrite <- (same_tasks _ _ D).
  set (node := fun k => or_else (get k (index 0 placement)) 0%N). set (owner := of_pairs _).
  destruct (forallb _ _) eqn:All; [intros [= <-] | easy]. rewrite forallb_forall in All.
  assert (Well : forall k, k < tasks I -> let v := node (N.of_nat k) in exists w,
    weight_in d (index 0 (nodes d)) (N.of_nat (length (nodes d))) v (N.of_nat k) = Some w /\
    get v owner = Some (N.of_nat k) /\ has_none_above (index 0 (nodes d)) owner (length (nodes d)) v = true).
  { intros k K. specialize (All (N.of_nat k)). rewrite in_numbers, Nat2N.id in All. specialize (All K).
    unfold is_well_placed in All. unfold node. cbn zeta.
    destruct (weight_in _ _ _ _ _) as [w |]; [| easy]. destruct (get _ owner); [| easy].
    apply andb_true_iff in All as [->%N.eqb_eq ?]. eauto. }
  exists (fun k => N.to_nat (node (N.of_nat k))). split.
  - intros k K. destruct (Well k K) as (w & [L W]%(weight_in_table _ I) & Own & Free); auto.
    split; [exact L | split; [congruence |]]. intros j J Other. destruct (Well j J) as (_ & _ & Own' & _). split.
    + intros Same%N2Nat.inj. rewrite Same, Own in Own'. injection Own'. lia.
    + intros A. pose proof (none_above d I owner _ _ D A (length (nodes d))) as H.
      rewrite !N2Nat.id in H. unfold has_key in H. rewrite Own' in H. now apply H in Free.
  - unfold total. rewrite numbers_from_0, sum_map. apply sum_ext. intros k [_ K]%in_seq.
    destruct (Well k K) as (w & E & _). fold (node (N.of_nat k)). rewrite E.
    now apply (weight_in_table _ I) in E as [_ ->].
Qed.
