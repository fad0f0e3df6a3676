(** Clause proofs with hints, with RAT steps (checker/lrat.py). *)
Require Export Literals.
Local Open Scope N_scope.

Inductive lrat_step :=
| Add (number : N) (clause hints : list N) (resolvents : list (N * list N))
| Delete (numbers : list N).

Definition database := trie (list N).
Definition models v (db : database) := forall k c, get k db = Some c -> sat v c = true.
Definition falsify ignored (t : supposed) := fold_right (fun l t => if l =? ignored then t else suppose (neg l) t) t.

Inductive outcome := Conflict | Open (t : supposed) | Failure.
Fixpoint propagate (db : database) t hints :=
  match hints with
  | [] => Open t
  | k :: more =>
      match get k db with
      | Some c => match only_literal t 1 1 c with
                  | Some 1 => Conflict | Some l => propagate db (suppose l t) more | None => Failure
                  end
      | None => Failure
      end
  end.

(** Each clause with the opposite of the pivot has another literal that is true, or must be. *)
Definition is_rat db t pivot (resolvents : list (N * list N)) :=
  let opposite := neg pivot in let hints := of_pairs resolvents in
  all_entries (fun k c =>
    if existsb (N.eqb opposite) c then
      existsb (fun l => negb (l =? opposite) && has_key l t) c ||
      match propagate db (falsify opposite t c) (or_else (get k hints) []) with Conflict => true | _ => false end
    else true) db.

Definition follows db c hints resolvents :=
  match propagate db (falsify 1 nothing_supposed c) hints, c with
  | Conflict, _ => true
  | Open t, pivot :: _ => negb (pivot =? 1) && is_rat db t pivot resolvents
  | _, _ => false
  end.

Fixpoint refutes (db : database) proof :=
  match proof with
  | [] => false
  | Delete numbers :: more => refutes (fold_right drop db numbers) more
  | Add k c hints resolvents :: more =>
      if follows db c hints resolvents then if c then true else refutes (put k c db) more else false
  end.

Lemma propagate_sound v db hints : proper v -> models v db -> forall t, agrees v t ->
  match propagate db t hints with Conflict => False | Open later => agrees v later | Failure => True end.
Proof.
  intros P M. induction hints as [| k hints IH]; intros t A; cbn [propagate]; [exact A |].
  destruct (get k db) as [c |] eqn:G; [apply M in G | easy].
  destruct (only_literal t 1 1 c) as [l |] eqn:O; [apply (forced v) in O; auto | easy].
  destruct l as [| []]; try (apply IH; now apply agrees_suppose). now rewrite one_is_false in O.
Qed.

Lemma falsify_agrees v ignored t c : proper v -> agrees v t ->
  existsb (fun l => negb (l =? ignored) && v l) c = false -> agrees v (falsify ignored t c).
Proof.
  intros P A. induction c as [| l c IH]; cbn; [easy |]. intros [L C%IH]%orb_false_iff.
  destruct (l =? ignored); [exact C |]. apply agrees_suppose; [| exact C]. cbn in L. now rewrite (proj2 P), L.
Qed.

Lemma rat_models v db t pivot resolvents : proper v -> models v db -> agrees v t ->
  is_rat db t pivot resolvents = true -> models (making pivot v) db.
Proof.
  intros P M A R k c G. pose proof (all_entries_get _ _ _ _ R G) as H. cbn beta in H.
  enough (E : existsb (fun l => negb (l =? neg pivot) && v l) c = true).
  { apply existsb_exists in E as (l & I & [E%negb_true_iff V]%andb_true_iff).
    apply existsb_exists. exists l. unfold making. rewrite E. now destruct (l =? pivot). }
  destruct (existsb (N.eqb _) c) eqn:Has.
  - apply orb_true_iff in H as [(l & I & [E T%A]%andb_true_iff)%existsb_exists | H].
    + apply existsb_exists. exists l. now rewrite E, T.
    + apply not_false_is_true. intros F%(falsify_agrees v _ t); auto.
      apply (propagate_sound v db (or_else (get k (of_pairs resolvents)) []) P M) in F. now destruct (propagate _ _ _).
  - apply M, existsb_exists in G as (l & I & V). apply existsb_exists. exists l. rewrite V.
    destruct (N.eqb_spec l (neg pivot)) as [-> |]; [| easy].
    rewrite (proj2 (existsb_exists _ _)) in Has; [easy | eauto using N.eqb_refl].
Qed.

Lemma follows_sound v db c hints resolvents : proper v -> models v db -> follows db c hints resolvents = true ->
  exists v', proper v' /\ models v' db /\ sat v' c = true.
Proof.
  intros P M. destruct (sat v c) eqn:S; [eauto |]. unfold follows.
  assert (A : agrees v (falsify 1 nothing_supposed c)).
  { apply falsify_agrees; auto using agrees_nothing. apply not_true_is_false.
    intros (l & I & [_ V]%andb_true_iff)%existsb_exists. unfold sat in S. rewrite (proj2 (existsb_exists _ _)) in S; [easy | eauto]. }
  apply (propagate_sound v db hints P M) in A. destruct (propagate _ _ _) as [| t |], c as [| pivot c]; try easy.
  intros [Other%negb_true_iff%N.eqb_neq R]%andb_true_iff. exists (making pivot v).
  split; [now apply making_proper | split; [eauto using rat_models |]]. cbn. unfold making. now rewrite N.eqb_refl.
Qed.

Lemma refutes_sound proof : forall db v, proper v -> models v db -> refutes db proof = false.
Proof.
  induction proof as [| [k c hints resolvents | gone] proof IH]; intros db v P M; cbn [refutes]; [easy | |].
  - destruct (follows _ _ _ _) eqn:F; [| easy]. apply (follows_sound v) in F as (v' & P' & M' & S); auto.
    destruct c; [easy |]. apply (IH _ v' P'). intros j other. rewrite get_put.
    destruct (j =? k); [now intros [= <-] | apply M'].
  - apply (IH _ v P). induction gone as [| k gone Rest]; [exact M |]. intros j c G%get_drop. eauto.
Qed.

Definition is_refutation clauses := refutes (index 1 clauses).

Lemma refutation_sound clauses proof v : proper v -> (forall c, In c clauses -> sat v c = true) ->
  is_refutation clauses proof = false.
Proof. intros P All. apply (refutes_sound _ _ v P). intros k c G%in_index. auto. Qed.

Theorem lrat_unsatisfiable f proof : is_refutation (map (map code) f) proof = true -> ~ satisfiable (cnf_of f).
Proof.
  intros R (a & S). destruct (some_extension a) as (v & P & E). rewrite (refutation_sound _ _ v P) in R; [easy |].
  intros c (given & <- & I)%in_map_iff. rewrite (sat_holds v a) by assumption. now apply S, in_map.
Qed.

Definition hard_ones : list weighted -> list (list N) := flat_map (fun c : weighted => if snd c then [] else [fst c]).

Theorem lrat_breaks_hard f proof : is_refutation (hard_ones (coded f)) proof = true -> forall a, ~ keeps a (wcnf_of f).
Proof.
  intros R a K. destruct (some_extension a) as (v & P & E). rewrite (refutation_sound _ _ v P) in R; [easy |].
  intros c ([given [w |]] & I & H)%in_flat_map; [easy |]. destruct H as [<- | []]. now apply (keeps_keeps_all v a f).
Qed.
