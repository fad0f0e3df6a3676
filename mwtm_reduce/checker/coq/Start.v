(** The step [start] of a search proof: every solution of the instance fits the first subproblem. *)
Require Export SearchProofs Solutions.
Local Open Scope Z_scope.

(** For each task: its floor, what it earns on its spare node, and a weight that it never goes
    below. Any floors and spares give a relaxation, so only the last of the three is checked. *)
Record search := { floors : list (option Z); spares : list (option Z); lowests : list Z; steps : step }.

(** * The shape of the forest. It is built with no proof, and then compared with the parents. *)
Definition slot (p : option N) := match p with Some u => N.succ u | None => 0%N end.
Fixpoint gather v (nodes : list (option N * row)) : trie grove :=
  match nodes with
  | [] => empty
  | (p, _) :: more => let later := gather (N.succ v) more in let under p := or_else (get (slot p) later) Nil in
      put (slot p) (Node (Build_site v [] false) (under (Some v)) (under p)) later
  end.
Fixpoint names g rest := match g with Nil => rest | Node x b n => name x :: names b (names n rest) end.
Fixpoint hangs_from table (p : option N) g :=
  match g with
  | Nil => true
  | Node x b n => (slot (parent_in table (name x)) =? slot p)%N && hangs_from table (Some (name x)) b && hangs_from table p n
  end.

Lemma in_names g v : forall rest, In v (names g rest) <-> In v (names g []) \/ In v rest.
Proof.
  induction g as [| x b IHb n IHn]; intros rest; cbn; [tauto |]. rewrite IHb, IHn, (IHb (names n [])). tauto.
Qed.

Lemma above_trans t u v w : parent t v = Some u -> above t v w -> above t u w.
Proof. intros P. induction 1; eauto using above. Qed.

Lemma hangs_below d I g : describes d I -> forall u v, hangs_from (index 0 (nodes d)) (Some u) g = true ->
  In v (names g []) -> above (tree I) (N.to_nat u) (N.to_nat v).
Proof.
  intros D. induction g as [| x b IHb n IHn]; intros u v; cbn [hangs_from names In]; [easy |].
  rewrite in_names, !andb_true_iff, N.eqb_eq. intros [[E B] Next].
  assert (P : parent (tree I) (N.to_nat (name x)) = Some (N.to_nat u)).
  { rewrite (parent_in_table _ _ _ D). destruct (parent_in _ _); cbn in *; [do 2 f_equal |]; lia. }
  intros [<- | [H | H]]; eauto using above_child, above_trans.
Qed.

(** * The pairs *)
Definition exceeds w (o : option Z) := match o with Some x => x <? w | None => true end.

Fixpoint filled (pairs_at : N -> list (N * Z)) (has_pool : bool) g :=
  match g with
  | Nil => Nil
  | Node x b n => Node (Build_site (name x) (pairs_at (name x)) (if b then has_pool else false))
      (filled pairs_at has_pool b) (filled pairs_at has_pool n)
  end.
Definition with_spares (spare : N -> option Z) size := fold_right (fun k g =>
  match spare k with Some w => Node (Build_site (size + k) [(k, w)] false) Nil g | None => g end).

(** The tasks whose default passes a test. All other pairs that pass are in their node's row. *)
Definition by_default (test : N -> Z -> bool) default :=
  filter (fun k => match default with Some w => test k w | None => false end).
Definition passing (test : N -> Z -> bool) default (others : list N) (r : row) :=
  flat_map (fun k => match look_up k r default with Some w => if test k w then [(k, w)] else [] | None => [] end)
    (map fst r ++ others).

Lemma in_passing test default all r k w : In k all -> look_up k r default = Some w -> test k w = true ->
  In (k, w) (passing test default (by_default test default all) r).
Proof.
  intros K L T. apply in_flat_map. exists k. rewrite L, T. split; [| now left].
  induction r as [| [j u] r IH]; cbn in *.
  - apply filter_In. now rewrite L.
  - destruct (N.eqb_spec j k); auto.
Qed.

Definition bound_of_search d proof : option bound :=
  let table := index 0 (nodes d) in let n := length (nodes d) in
  let all := numbers 0 (N.to_nat (task_count d)) in
  let floors := index 0 (floors proof) in let floor k := or_else (get k floors) None in
  let spares := index 0 (spares proof) in let spare k := or_else (get k spares) None in
  let lowests := index 0 (lowests proof) in let lowest k := Z.min 0 (or_else (get k lowests) 0) in
  let shape := or_else (get 0%N (gather 0 (nodes d))) Nil in
  let is_needed k w := exceeds w (floor k) && exceeds w (spare k) in
  let is_too_low k w := w <? lowest k in
  let needed := by_default is_needed (default d) all in let too_low := by_default is_too_low (default d) all in
  if hangs_from table None shape && same (names shape []) (numbers 0 n)
     && forallb (fun v => if passing is_too_low (default d) too_low (snd v) then true else false) (nodes d)
     && (negb (is_optional d) || forallb (fun k => negb (exceeds 0 (spare k))) all)
  then replay floor lowest (steps proof) all (with_spares spare (N.of_nat n)
    (filled (fun v => passing is_needed (default d) needed (row_in table v)) (existsb (has_floor floor) all) shape) all)
  else None.

Section Placing.
Variables (d : data) (I : instance) (floor : N -> option Z) (earn : N -> Z).
Variables (pairs_at : N -> list (N * Z)) (has_pool : bool) (node : N -> N) (is_placed : N -> Prop).
Hypothesis D : describes d I.
Hypothesis Apart : forall j k, is_placed j -> is_placed k -> j <> k ->
  node j <> node k /\ ~ above (tree I) (N.to_nat (node j)) (N.to_nat (node k)).
Hypothesis Offered : forall k, is_placed k ->
  In (k, earn k) (pairs_at (node k)) \/ (has_pool = true /\ is_floored floor earn k).

(** A task that earns no more than its floor moves down to a leaf. *)
Lemma sinks k : has_pool = true -> is_floored floor earn k -> forall b x n s,
  fits floor earn (filled pairs_at has_pool n) s -> fits floor earn (filled pairs_at has_pool (Node x b n)) (k :: s).
Proof.
  intros Pool F. induction b as [| y c IH m _]; intros x n s S.
  - constructor; [now right | exact S].
  - apply (fits_below _ _ _ _ _ [k]); [apply IH, fits_none | exact S].
Qed.

Lemma placed_solvable g : forall p s, hangs_from (index 0 (nodes d)) p g = true -> NoDup s ->
  (forall k, In k s -> is_placed k /\ In (node k) (names g [])) -> solvable floor earn s (filled pairs_at has_pool g).
Proof.
  induction g as [| x b IHb n IHn]; intros p s Hangs Distinct Inside.
  { destruct s as [| k s]; [exists []; split; constructor | now destruct (Inside k (or_introl eq_refl))]. }
  cbn [hangs_from] in Hangs. apply andb_true_iff in Hangs as [[_ Hb]%andb_true_iff Hn].
  set (is_later k := if in_dec N.eq_dec (node k) (names n []) then true else false).
  pose proof (parted is_later s) as Parts. set (own := filter (fun k => negb (is_later k)) s) in *.
  destruct (IHn p (filter is_later s)) as (later & Fn & Pn); auto using NoDup_filter.
  { intros k [[? _]%Inside L]%filter_In. unfold is_later in L. now destruct (in_dec _ _ _). }
  assert (Own : forall k, In k own -> is_placed k /\ (name x = node k \/ In (node k) (names b []))).
  { intros k [[? H]%Inside L]%filter_In. cbn in H. rewrite in_names in H.
    unfold is_later in L. destruct (in_dec _ _ _); [easy | tauto]. }
  assert (Once : NoDup own) by now apply NoDup_filter. clearbody own.
  enough (exists r, fits floor earn (filled pairs_at has_pool (Node x b n)) (r ++ later) /\ Permutation r own)
    as (r & F & P) by (exists (r ++ later); split; [exact F | now rewrite P, Pn, Permutation_app_comm]).
  destruct (in_dec N.eq_dec (name x) (map node own)) as [(k & Here & K)%in_map_iff | Free].
  - (* No other task is at or below a node that has one. *)
    assert (Only : forall j, In j own -> k = j).
    { intros j [Pj H]%Own. destruct (N.eq_dec k j) as [| Other]; [easy |].
      destruct (Apart k j) as [A B]; [now apply Own | easy .. |]. rewrite Here in *.
      destruct H; [easy | destruct B; eapply hangs_below; eauto]. }
    exists [k]. split.
    + destruct (Offered k) as [O | [Pool F]]; [now apply Own | | now apply sinks].
      constructor; [left; exists (earn k); cbn; rewrite <- Here; split; [exact O | lia] | exact Fn].
    + apply NoDup_Permutation; [repeat constructor; easy | exact Once |].
      intros j. split; [now intros [<- | []] | left; auto].
  - destruct (IHb _ own Hb Once) as (r & F & P).
    { intros k K. destruct (Own k K) as [? [E |]]; [| easy]. destruct Free. rewrite E. now apply in_map. }
    exists r. split; [now constructor | exact P].
Qed.
End Placing.

Lemma spares_solvable floor earn spare size g s : solvable floor earn s g -> forall all,
  solvable floor earn (filter (fun k => negb (exceeds (earn k) (spare k))) all ++ s) (with_spares spare size g all).
Proof.
  intros S. induction all as [| k all (r & F & P)]; [exact S |]. cbn.
  destruct (spare k) as [w |]; cbn; [| now exists r]. destruct (Z.ltb_spec w (earn k)); cbn.
  - exists r. auto using fits_next.
  - exists (k :: r). split; constructor; auto. left. exists w. cbn. auto.
Qed.

Theorem search_bounds d I proof b w : describes d I -> bound_of_search d proof = Some b -> reaches I w -> allows b w.
Proof.
  intros D. unfold bound_of_search. rewrite <- (same_tasks _ _ D).
  set (all := numbers 0 (tasks I)). set (shape := or_else (get 0%N _) Nil).
  set (floor := fun k => or_else (get k (index 0 (floors proof))) None).
  set (spare := fun k => or_else (get k (index 0 (spares proof))) None).
  set (lowest := fun k => Z.min 0 (or_else (get k (index 0 (lowests proof))) 0)).
  destruct (_ && _) eqn:Checks; [| easy]. intros Replay (node & S & <-).
  rewrite !andb_true_iff, orb_true_iff, !forallb_forall in Checks.
  destruct Checks as [[[Hangs Names%same_eq] Low] Optional].
  set (earn k := or_else (weight I (node (N.to_nat k)) (N.to_nat k)) 0).
  set (place k := N.of_nat (node (N.to_nat k))).
  assert (Where : forall k, In k all -> let v := node (N.to_nat k) in
    ((v < length (nodes d))%nat /\ real_weight d v k = Some (earn k)) \/ (is_optional d = true /\ earn k = 0)).
  { intros k K%in_numbers v. destruct (S _ K) as (L & W & _). fold v in L, W. unfold earn. fold v.
    destruct (Nat.lt_ge_cases v (length (nodes d))) as [Real | Spare].
    - rewrite (same_weights _ _ D _ _ Real), N2Nat.id in *. left. now destruct (real_weight d v k).
    - rewrite (spare_weights _ _ D) in * by lia. rewrite (same_size _ _ D) in L.
      right. destruct (is_optional d); [| lia]. now destruct (v =? _)%nat. }
  replace (total I node) with (sum earn all).
  2: { unfold all. rewrite numbers_from_0, sum_map. apply sum_ext. intros k _. unfold earn. now rewrite Nat2N.id. }
  revert Replay. apply replay_sound.
  - intros k K. destruct (Where k K) as [[L W] | [_ ->]]; [| unfold lowest; lia].
    specialize (Low _ (nth_In _ (None, []) L)). apply Z.nlt_ge. intros Less%Z.ltb_lt.
    pose proof (in_passing (fun k w => w <? lowest k) _ _ _ _ _ K W Less) as H.
    unfold lowest in H. now destruct (passing _ _ _ _).
  - set (is_spared k := negb (exceeds (earn k) (spare k))). set (rest := filter (fun k => negb (is_spared k)) all).
    assert (Rest : forall k, In k rest -> In k all /\ exceeds (earn k) (spare k) = true /\
      (node (N.to_nat k) < length (nodes d))%nat /\ real_weight d (node (N.to_nat k)) k = Some (earn k)).
    { intros k [K E]%filter_In. unfold is_spared in E. rewrite negb_involutive in E.
      destruct (Where k K) as [? | [O Z]]; [easy |]. rewrite O, Z in *. destruct Optional as [| H]; [easy |].
      apply H, negb_true_iff in K. unfold spare in E. congruence. }
    set (g := filled _ _ shape). enough (Real : solvable floor earn rest g).
    { destruct (spares_solvable _ _ spare (N.of_nat (length (nodes d))) _ _ Real all) as (s & F & P).
      exists s. split; [exact F |]. rewrite P. apply (parted is_spared). }
    apply (placed_solvable d I _ _ _ _ place (fun k => In k rest) D) with (p := None); [| | exact Hangs | |].
    + intros j k [J%in_numbers _]%Rest [K%in_numbers _]%Rest Other. unfold place. rewrite !Nat2N.id.
      destruct (S _ K) as (_ & _ & Apart). destruct (Apart _ J); [lia |]. split; [lia | easy].
    + intros k (K & E & L & W)%Rest. destruct (exceeds (earn k) (floor k)) eqn:F.
      * left. unfold row_in, place. rewrite table_nth, Nat2N.id. apply in_passing; auto. now apply andb_true_iff.
      * right. destruct (floor k) as [f |] eqn:G; [| easy]. split; [| exists f; cbn in F; split; [exact G | lia]].
        apply existsb_exists. exists k. unfold has_floor. now rewrite G.
    + apply NoDup_filter, numbers_differ.
    + intros k K. split; [exact K |]. rewrite Names, in_numbers. unfold place. rewrite Nat2N.id. now apply Rest.
Qed.
