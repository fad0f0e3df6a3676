(** The proofs of MaxSAT's branch and bound (checker/branches.py). *)
Require Export Literals.
Local Open Scope Z_scope.

Inductive item := Clause (number : N) | Probe (literal : N).
Inductive branch_step :=
| Close
| Choose (literal : N)
| Resolve (weight pivot one other : N)
| Inconsistent (weight : N) (items : list item).

Definition store := trie weighted.
Record state := { chosen : supposed; clauses : store; next_number : N; owed : Z }.

Definition clause_in (s : store) k := option_map fst (get k s).
Definition left_of (s : store) t ignored k :=
  match clause_in s k with Some c => only_literal t ignored 1 c | None => None end.
Definition is_open (t : supposed) l := negb (has_key l t || has_key (neg l) t).

(** Take a weight from each of some clauses. A hard one has any weight to give. *)
Fixpoint charge (w : N) numbers (s : store) :=
  match numbers with
  | [] => Some s
  | k :: more =>
      match get k s with
      | Some (_, None) => charge w more s
      | Some (c, Some own) => if (w <=? own)%N then charge w more (put k (c, Some (own - w)%N) s) else None
      | None => None
      end
  end.

(** Unit propagation. While a literal is probed, [before] has it with what was supposed until then. *)
Fixpoint conflicts s t (before : option (N * supposed)) (found : bool) items :=
  match items with
  | [] => found
  | Probe l :: more =>
      if before then false else if is_open t l then conflicts s (suppose l t) (Some (l, t)) found more else false
  | Clause k :: more =>
      match left_of s t 1 k with
      | Some l =>
          if (l =? 1)%N then match before with
            | Some (probe, earlier) => conflicts s (suppose (neg probe) earlier) None found more
            | None => conflicts s t None true more
            end
          else conflicts s (suppose l t) before found more
      | None => false
      end
  end.
Definition numbers_in := flat_map (fun i => match i with Clause k => [k] | Probe _ => [] end).

Definition with_clause w c (st : state) :=
  Build_state (chosen st) (put (next_number st) (c, Some w) (clauses st)) (N.succ (next_number st)) (owed st).
Definition with_choice l (st : state) := Build_state (suppose l (chosen st)) (clauses st) (next_number st) (owed st).

(** [waiting] has the other side of each branch above. *)
Fixpoint closes proof (st : state) waiting :=
  match proof with
  | [] => false
  | Close :: more =>
      if owed st <=? 0 then
        match waiting with other :: rest => closes more other rest | [] => if more then true else false end
      else false
  | Choose l :: more =>
      if is_open (chosen st) l then closes more (with_choice l st) (with_choice (neg l) st :: waiting) else false
  | Resolve w x one other :: more =>
      match left_of (clauses st) (chosen st) x one, left_of (clauses st) (chosen st) (neg x) other,
            charge w [one; other] (clauses st) with
      | Some a, Some b, Some s =>
          closes more (with_clause w [neg x; neg a; b] (with_clause w [x; a; neg b] (with_clause w [a; b]
            (Build_state (chosen st) s (next_number st) (owed st))))) waiting
      | _, _, _ => false
      end
  | Inconsistent w items :: more =>
      match conflicts (clauses st) (chosen st) None false items,
            charge w (nodup N.eq_dec (numbers_in items)) (clauses st) with
      | true, Some s => closes more (Build_state (chosen st) s (next_number st) (owed st - Z.of_N w)) waiting
      | _, _ => false
      end
  end.

Definition is_branch_proof f bound proof :=
  closes proof (Build_state nothing_supposed (index 0 f) (N.of_nat (length f)) bound) [].

Section Assignment.
Variables (v : N -> bool) (P : proper v).

Definition kept (s : store) := forall k c, get k s = Some (c, None) -> sat v c = true.
Definition is_true s k := match clause_in s k with Some c => sat v c | None => true end.
Definition pays st := agrees v (chosen st) -> kept (clauses st) -> owed st <= table_sum (loss v) (clauses st).

Lemma kept_put k c w s : kept s -> kept (put k (c, Some w) s).
Proof. intros K j other. rewrite get_put. destruct (j =? k)%N; [easy | apply K]. Qed.

Lemma charge_sound w numbers : forall s rest, kept s -> charge w numbers s = Some rest -> kept rest /\
  table_sum (loss v) s = table_sum (loss v) rest + sum (fun k => if is_true s k then 0 else Z.of_N w) numbers.
Proof.
  induction numbers as [| k numbers IH]; intros s rest K; cbn [charge]; [intros [= <-]; cbn; split; [easy | lia] |].
  rewrite sum_cons. unfold is_true at 1, clause_in. destruct (get k s) as [[c [own |]] |] eqn:G; [| | easy]; cbn [option_map fst].
  - destruct (N.leb_spec w own); [| easy]. intros [K' E]%IH; [| now apply kept_put]. split; [exact K' |].
    rewrite table_sum_put, G, (sum_ext _ (fun k => if is_true s k then 0 else Z.of_N w)) in E.
    + cbn [or_zero] in E. unfold loss at 2 3 in E. cbn [fst snd or_else] in E. destruct (sat v c); lia.
    + intros j _. unfold is_true, clause_in. rewrite get_put. destruct (N.eqb_spec j k) as [-> |]; now rewrite ?G.
  - rewrite (K _ _ G). now apply IH.
Qed.

Lemma left_true s t ignored k l : agrees v t -> left_of s t ignored k = Some l -> is_true s k = true -> v ignored || v l = true.
Proof.
  unfold left_of, is_true. destruct (clause_in s k); [| easy]. intros A O S.
  apply (only_literal_true _ _ _ _ _ P A _ O). rewrite S. apply orb_true_r.
Qed.

Lemma no_conflict s items : forall t before, (forall k, In k (numbers_in items) -> is_true s k = true) ->
  match before with
  | Some (probe, earlier) => agrees v earlier /\ (v probe = true -> agrees v t)
  | None => agrees v t
  end -> conflicts s t before false items = false.
Proof.
  pose proof (one_is_false _ P) as One.
  induction items as [| [k | l] items IH]; intros t before All A; cbn [conflicts]; [easy | |].
  - destruct (left_of s t 1 k) as [l |] eqn:L; [| easy].
    assert (Forced : agrees v t -> v l = true).
    { intros At. apply (left_true _ _ _ _ _ At) in L; [now rewrite One in L | apply All; now left]. }
    assert (Rest : forall k, In k (numbers_in items) -> is_true s k = true) by (intros; apply All; now right).
    destruct (N.eqb_spec l 1) as [-> |], before as [[probe earlier] |].
    + apply IH, agrees_suppose; [exact Rest | | apply A]. rewrite (proj2 P).
      destruct (v probe); [rewrite Forced in One; [easy | now apply A] | easy].
    + now rewrite Forced in One.
    + apply IH; [exact Rest |]. intuition auto using agrees_suppose.
    + apply IH; auto using agrees_suppose.
  - destruct before; [easy |]. destruct (is_open t l); [| easy]. apply IH; auto using agrees_suppose.
Qed.

Lemma closes_sound proof : forall st waiting, closes proof st waiting = true -> Forall pays (st :: waiting).
Proof.
  induction proof as [| [| l | w x one other | w items] proof IH]; intros st waiting; cbn [closes]; [easy | ..].
  - destruct (Z.leb_spec (owed st) 0); [| easy]. intros H'. constructor.
    + intros _ _. pose proof (table_sum_nonneg _ (loss_nonneg v) (clauses st)). unfold weighted in *. lia.
    + destruct waiting; auto.
  - destruct (is_open _ _); [| easy]. intros [Yes [No Rest]%Forall_cons_iff]%IH%Forall_cons_iff.
    constructor; [| exact Rest]. intros A.
    destruct (v l) eqn:V; [apply Yes | apply No]; apply agrees_suppose; auto. now rewrite (proj2 P), V.
  - destruct (left_of _ _ x one) as [a |] eqn:La; [| easy]. destruct (left_of _ _ _ other) as [b |] eqn:Lb; [| easy].
    destruct (charge _ _ _) as [s |] eqn:C; [| easy]. intros [H Rest]%IH%Forall_cons_iff.
    constructor; [| exact Rest]. intros A K. destruct (charge_sound _ _ _ _ K C) as [K' ->].
    specialize (H A (kept_put _ _ _ _ (kept_put _ _ _ _ (kept_put _ _ _ _ K')))).
    cbn [with_clause chosen clauses owed next_number] in H.
    assert (Three : forall k1 k2 k3 c1 c2 c3, table_sum (loss v) (put k3 c3 (put k2 c2 (put k1 c1 s)))
      <= table_sum (loss v) s + loss v c1 + loss v c2 + loss v c3).
    { intros. do 3 (etransitivity; [apply (table_sum_put_le _ (loss_nonneg v)) |]; try apply Z.add_le_mono_r). easy. }
    apply (Z.le_trans _ _ _ H). etransitivity; [apply Three |]. rewrite <- !Z.add_assoc. apply Z.add_le_mono_l.
    pose proof (left_true _ _ _ _ _ A La) as Ta. pose proof (left_true _ _ _ _ _ A Lb) as Tb.
    unfold loss. cbn [sum fold_right fst snd sat existsb or_else]. rewrite !(proj2 P) in *.
    destruct (is_true _ one), (is_true _ other), (v x), (v a), (v b); cbn in *; try lia;
      (now specialize (Ta eq_refl)) || now specialize (Tb eq_refl).
  - destruct (conflicts _ _ _ _ _) eqn:Conflict; [| easy]. destruct (charge _ _ _) as [s |] eqn:C; [| easy].
    intros [H Rest]%IH%Forall_cons_iff. constructor; [| exact Rest]. intros A K.
    destruct (charge_sound _ _ _ _ K C) as [K' ->]. specialize (H A K'). cbn [owed clauses] in H.
    set (lost := fun k => if is_true _ k then 0 else Z.of_N w).
    destruct (Z_le_gt_dec (Z.of_N w) (sum lost (nodup N.eq_dec (numbers_in items)))) as [| Little]; [lia |].
    rewrite no_conflict in Conflict; [easy | | exact A]. intros k I%(nodup_In N.eq_dec)%(sum_term lost).
    + unfold lost at 1 in I. destruct (is_true _ k); [easy | lia].
    + intros j _. unfold lost. destruct (is_true _ j); lia.
Qed.
End Assignment.

Theorem branch_proof_sound f bound proof : is_branch_proof f bound proof = true -> proves_cost f bound.
Proof.
  intros H v P K. apply (closes_sound v P), Forall_inv in H.
  etransitivity; [apply H | apply table_sum_index, loss_nonneg]; [now apply agrees_nothing |].
  intros k c G%in_index. now apply K.
Qed.
