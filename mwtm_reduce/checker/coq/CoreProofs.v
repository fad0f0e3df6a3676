(** Core proofs (checker/cores.py). Each new variable means that at least so many of some earlier
    literals are true. Under those meanings, an assignment that is too cheap satisfies every clause
    that a step adds. Then a clause proof refutes the clauses. *)
Require Export Lrat.
Local Open Scope Z_scope.

Definition meaning := (list N * Z)%type.

Inductive core_step :=
| Hard (number : N)
  (* A counter is true if its parts are. A part is a length, a count, and the literal for that. *)
| Join (counter : N) (parts : list (N * Z * N))
  (* [holds] means that the core does, and [guard] that all so far do. [later] are the next counts. *)
| Core (literals : list N) (least : Z) (weight holds guard : N) (later : list N)
| Harden (literal : N).

Record core_proof := {
  first_new : positive; meanings : list meaning; terms_of_clauses : list N; first_guard : N;
  core_steps : list core_step; refutation : list lrat_step }.

(** * The meanings, of the variables from [x] on *)
Fixpoint are_in_order x (defined : list meaning) :=
  match defined with
  | [] => true
  | (literals, _) :: more => forallb (fun l => (l <? Npos x~0)%N) literals && are_in_order (Pos.succ x) more
  end.
Fixpoint by_literal x (defined : list meaning) :=
  match defined with [] => [] | m :: more => (Npos x~0, m) :: by_literal (Pos.succ x) more end.

Lemma count_ext (v u : N -> bool) literals : (forall l, In l literals -> v l = u l) -> count v literals = count u literals.
Proof. intros H. apply sum_ext. now intros l ->%H. Qed.

Lemma extension defined : forall x v, proper v -> are_in_order x defined = true -> exists u, proper u /\
  (forall l, (l < Npos x~0)%N -> u l = v l) /\
  forall y literals least, In (y, (literals, least)) (by_literal x defined) -> u y = (least <=? count u literals).
Proof.
  induction defined as [| [literals least] defined IH]; intros x v P; cbn [are_in_order by_literal]; [now exists v |].
  rewrite andb_true_iff, forallb_forall. intros [Earlier Order].
  set (made := making (if least <=? count v literals then Npos x~0 else Npos x~1) v).
  destruct (IH (Pos.succ x) made) as (u & Pu & Same & Means); [apply making_proper; [now destruct (_ <=? _) | exact P] | exact Order |].
  assert (Old : forall l, (l < Npos x~0)%N -> u l = v l).
  { intros l L. rewrite Same by lia. unfold made, making. destruct (_ <=? _); cbn [neg];
      destruct (N.eqb_spec l (Npos x~0)), (N.eqb_spec l (Npos x~1)); (lia || easy). }
  exists u. split; [exact Pu | split; [exact Old |]]. intros y own k [[= <- <- <-] | I]; [| eauto].
  rewrite (count_ext u v), Same by (lia || (intros l L%Earlier%N.ltb_lt; now apply Old)).
  unfold made, making. destruct (_ <=? _); cbn; now rewrite Pos.eqb_refl.
Qed.

(** * The cost is at least what is [paid], plus the weights of the true terms, if the guard is true. *)
Definition terms := trie (N * Z).
Record ledger := { paid : Z; current : terms; guarded_by : N; added_clauses : list (list N) }.

Definition weight_on l (t : terms) := match get l t with Some (k, w) => if (k =? l)%N then Z.max 0 w else 0 | None => 0 end.
Definition raise l w (t : terms) : terms := put l (l, weight_on l t + w) t.
Fixpoint take w literals (t : terms) :=
  match literals with
  | [] => Some t
  | l :: more => if w <=? weight_on l t then take w more (raise l (- w) t) else None
  end.

Section Steps.
Variables (defined : trie meaning) (formula : trie weighted) (bound : Z).

Definition means l literals least :=
  (same [l] literals && (least =? 1)) ||
  match get l defined with Some (own, k) => same own literals && (k =? least) | None => false end.

Fixpoint add_up parts literals least :=
  match parts with
  | [] => least <=? 0
  | (size, k, l) :: more => let n := N.to_nat size in
      ((k =? 0) || means l (firstn n literals) k) && add_up more (skipn n literals) (least - k)
  end.
Definition unless := flat_map (fun part : N * Z * N => if snd (fst part) =? 0 then [] else [neg (snd part)]).

Fixpoint count_on literals least later :=
  match later with [] => true | l :: more => means l literals (least + 1) && count_on literals (least + 1) more end.

Definition adding c st := Some (Build_ledger (paid st) (current st) (guarded_by st) (c :: added_clauses st)).

Definition take_step st step :=
  match step with
  | Hard k => match get k formula with Some (c, None) => adding c st | _ => None end
  | Join y parts =>
      match get y defined with
      | Some (literals, least) => if add_up parts literals least then adding (unless parts ++ [y]) st else None
      | None => None
      end
  | Core literals least weight holds guard later => let w := Z.of_N weight in
      match means holds literals least && means guard [guarded_by st; holds] 2 && count_on literals least later,
            take w literals (current st) with
      | true, Some t => Some (Build_ledger (paid st + least * w) (fold_right (fun l => raise l w) t later) guard
                               ([neg guard; guarded_by st] :: added_clauses st))
      | _, _ => None
      end
  | Harden l => if bound <=? paid st + weight_on l (current st) then adding [neg (guarded_by st); neg l] st else None
  end.

Fixpoint clauses_after steps st :=
  match steps with
  | [] => Some (rev' (if bound <=? paid st then [neg (guarded_by st)] :: added_clauses st else added_clauses st))
  | step :: more => match take_step st step with Some later => clauses_after more later | None => None end
  end.

(** A soft clause's term means that all of its literals are false. *)
Fixpoint first_terms (f : list weighted) literals : terms :=
  match f, literals with
  | (c, w) :: more, l :: others => let t := first_terms more others in
      if means l (map neg c) (Z.of_nat (length c)) then raise l (Z.of_N (or_else w 0%N)) t else t
  | _, _ => empty
  end.

Variables (v : N -> bool) (P : proper v) (all_lost : Z).
Hypothesis Meanings : forall y literals least, get y defined = Some (literals, least) -> v y = (least <=? count v literals).
Hypothesis Kept : forall k c, get k formula = Some (c, None) -> sat v c = true.
Hypothesis Cheap : all_lost < bound.

Definition if_true l w := if v l then w else 0.
Definition value (t : terms) := table_sum (fun term => if_true (fst term) (Z.max 0 (snd term))) t.
Definition is_sound st := (forall c, In c (added_clauses st) -> sat v c = true) /\
  (v (guarded_by st) = true -> paid st + value (current st) <= all_lost).

Lemma count_cons l literals : count v (l :: literals) = if_true l 1 + count v literals.
Proof. reflexivity. Qed.

Lemma count_range literals : 0 <= count v literals <= Z.of_nat (length literals).
Proof. induction literals as [| l]; [easy |]. rewrite count_cons. unfold if_true. cbn [length]. destruct (v l); lia. Qed.

Lemma means_sound l literals least : means l literals least = true -> v l = (least <=? count v literals).
Proof.
  intros [[<-%same_eq ->%Z.eqb_eq]%andb_true_iff | H]%orb_true_iff; [cbn; now destruct (v l) |].
  destruct (get l defined) as [[own k] |] eqn:G; [| easy].
  apply andb_true_iff in H as [<-%same_eq <-%Z.eqb_eq]. auto.
Qed.

Lemma value_nonneg t : 0 <= value t.
Proof. apply table_sum_nonneg. intros [l w]. unfold if_true. cbn. destruct (v l); lia. Qed.

Lemma weight_on_nonneg l t : 0 <= weight_on l t.
Proof. unfold weight_on. destruct (get l t) as [[k w] |]; [destruct (k =? l)%N |]; lia. Qed.

Lemma value_raise l w t : 0 <= weight_on l t + w -> value (raise l w t) <= value t + if_true l w.
Proof.
  unfold value, raise. rewrite table_sum_put. unfold weight_on, if_true.
  destruct (get l t) as [[k old] |]; cbn [or_zero fst snd]; [destruct (N.eqb_spec k l) as [-> |]; [| destruct (v k)] |];
    destruct (v l); lia.
Qed.

Lemma value_take w literals : forall t rest, take w literals t = Some rest -> value rest + w * count v literals <= value t.
Proof.
  induction literals as [| l literals IH]; intros t rest; cbn [take]; [intros [= <-]; cbn; lia |].
  destruct (Z.leb_spec w (weight_on l t)); [intros H'%IH | easy]. pose proof (value_raise l (- w) t) as R.
  rewrite count_cons. unfold if_true in *. destruct (v l); lia.
Qed.

Lemma value_later w literals t later : 0 <= w -> forall least, count_on literals least later = true ->
  value (fold_right (fun l => raise l w) t later) <= value t + w * Z.max 0 (count v literals - least).
Proof.
  intros W. induction later as [| l later IH]; intros least; cbn [count_on fold_right]; [nia |].
  intros [V%means_sound H%IH]%andb_true_iff. set (rest := fold_right _ t later) in *.
  pose proof (weight_on_nonneg l rest). pose proof (value_raise l w rest) as R. unfold if_true in R. rewrite V in R.
  destruct (Z.leb_spec (least + 1) (count v literals)); [rewrite Z.max_r in * by lia | rewrite Z.max_l in * by lia]; lia.
Qed.

Lemma add_up_sound parts : forall literals least, add_up parts literals least = true ->
  sat v (unless parts) = false -> least <= count v literals.
Proof.
  induction parts as [| [[size k] l] parts IH]; intros literals least; cbn [add_up]; [pose proof (count_range literals); lia |].
  intros [Part Rest]%andb_true_iff. unfold sat, unless. cbn [flat_map fst snd]. rewrite existsb_app.
  intros [Own Others]%orb_false_iff. specialize (IH _ _ Rest Others).
  rewrite <- (firstn_skipn (N.to_nat size) literals). unfold count at 1. rewrite sum_app.
  pose proof (count_range (firstn (N.to_nat size) literals)). unfold count in *. destruct (Z.eqb_spec k 0); [lia |].
  apply means_sound in Part. cbn in Own. rewrite (proj2 P), orb_false_r, negb_false_iff, Part in Own. unfold count in Own. lia.
Qed.

Lemma take_step_sound st step later : is_sound st -> take_step st step = Some later -> is_sound later.
Proof.
  intros [Clauses Cost].
  assert (Adding : forall c, sat v c = true -> adding c st = Some later -> is_sound later).
  { intros c S [= <-]. split; [intros other [<- |]; auto | exact Cost]. }
  destruct step as [k | y parts | literals least weight holds guard more | l]; cbn [take_step].
  - destruct (get k formula) as [[c [|]] |] eqn:G; try easy. eauto.
  - destruct (get y defined) as [[literals least] |] eqn:G; [apply Meanings in G | easy].
    destruct (add_up _ _ _) eqn:A; [apply Adding | easy]. unfold sat. rewrite existsb_app. cbn.
    pose proof (add_up_sound _ _ _ A). unfold sat in *. destruct (existsb v (unless parts)); [easy |].
    rewrite G, orb_false_r. apply Z.leb_le. auto.
  - destruct (_ && _) eqn:Checks; [| easy]. destruct (take _ _ _) as [t |] eqn:T; [apply value_take in T | easy].
    intros [= <-]. rewrite !andb_true_iff in Checks. destruct Checks as [[H%means_sound G%means_sound] L].
    apply (value_later (Z.of_N weight) _ t) in L; [| lia]. rewrite !count_cons in G. unfold if_true in G.
    split; cbn [added_clauses guarded_by paid current].
    + intros c [<- |]; [| auto]. cbn. rewrite (proj2 P), G. now destruct (v (guarded_by st)), (v holds).
    + rewrite G. destruct (v (guarded_by st)), (v holds); try easy. specialize (Cost eq_refl). rewrite Z.max_r in L; lia.
  - destruct (Z.leb_spec bound (paid st + weight_on l (current st))); [apply Adding | easy].
    pose proof (value_raise l (- weight_on l (current st)) (current st)) as R.
    pose proof (value_nonneg (raise l (- weight_on l (current st)) (current st))).
    cbn. rewrite !(proj2 P). unfold if_true in R. destruct (v (guarded_by st)), (v l); try easy. specialize (Cost eq_refl). lia.
Qed.

Lemma clauses_after_sound steps : forall st all, is_sound st -> clauses_after steps st = Some all ->
  forall c, In c all -> sat v c = true.
Proof.
  induction steps as [| step steps IH]; intros st all Sound; cbn [clauses_after].
  - intros [= <-] c. unfold rev'. rewrite <- rev_alt, <- in_rev. destruct Sound as [Clauses Cost].
    destruct (Z.leb_spec bound (paid st)); [intros [<- |] |]; auto. pose proof (value_nonneg (current st)).
    cbn. rewrite (proj2 P). destruct (v (guarded_by st)); [specialize (Cost eq_refl); lia | easy].
  - destruct (take_step st step) eqn:T; [| easy]. eauto using take_step_sound.
Qed.

Lemma all_false c : Z.of_nat (length c) <= count v (map neg c) -> sat v c = false.
Proof.
  induction c as [| l c IH]; [easy |]. cbn [map length sat existsb]. rewrite count_cons. unfold if_true.
  pose proof (count_range (map neg c)) as R. rewrite map_length in R. rewrite (proj2 P).
  destruct (v l); cbn [negb orb]; intros; [| apply IH]; lia.
Qed.

Lemma first_terms_sound f : forall literals, value (first_terms f literals) <= sum (loss v) f.
Proof.
  induction f as [| [c w] f IH]; intros [| l literals]; try (apply sum_nonneg; intros; apply loss_nonneg).
  cbn [first_terms]. rewrite sum_cons. specialize (IH literals). pose proof (loss_nonneg v (c, w)).
  destruct (means _ _ _) eqn:M; [apply means_sound in M | lia].
  pose proof (weight_on_nonneg l (first_terms f literals)). etransitivity; [apply value_raise; lia |].
  unfold if_true. destruct (v l); [| lia]. unfold loss at 1. cbn [fst snd]. rewrite all_false; lia.
Qed.
End Steps.

Definition is_core_proof (f : list weighted) bound proof :=
  let x := first_new proof in let defined := of_pairs (by_literal x (meanings proof)) in
  forallb (fun c => forallb (fun l => (l <? Npos x~0)%N) (fst c)) f && are_in_order x (meanings proof) &&
  match clauses_after defined (index 0 f) bound (core_steps proof)
          (Build_ledger 0 (first_terms defined f (terms_of_clauses proof)) (first_guard proof) []) with
  | Some all => is_refutation all (refutation proof)
  | None => false
  end.

Theorem core_proof_sound f bound proof : is_core_proof f bound proof = true -> proves_cost f bound.
Proof.
  unfold is_core_proof. rewrite !andb_true_iff, forallb_forall. intros [[Old Order] R] v P K.
  destruct (extension _ _ v P Order) as (u & Pu & Same & Means). apply Z.nlt_ge. intros Cheap.
  assert (Alike : forall c, In c f -> sat u (fst c) = sat v (fst c)).
  { intros c H%Old. induction (fst c) as [| l rest IH]; [easy |]. cbn in *.
    apply andb_true_iff in H as [L%N.ltb_lt%Same H%IH]. now f_equal. }
  destruct (clauses_after _ _ _ _ _) as [all |] eqn:All; [| easy]. rewrite (refutation_sound _ _ u Pu) in R; [easy |].
  assert (Meanings : forall y literals least, get y (of_pairs (by_literal (first_new proof) (meanings proof))) = Some (literals, least) ->
    u y = (least <=? count u literals)) by (intros y literals least I%in_pairs; auto).
  revert All. apply (clauses_after_sound _ _ _ u Pu (sum (loss v) f)); [exact Meanings | | exact Cheap |].
  - intros k c I%in_index. rewrite <- (K c I). exact (Alike _ I).
  - split; [easy |]. intros _. rewrite (sum_ext _ (loss u)) by (intros c E%Alike; unfold loss; now rewrite E).
    now apply first_terms_sound.
Qed.
