(** The subproblems of a search proof (checker/subproblem.py), and the steps that narrow them.

    Fix any one solution, in which task k earns [earn k]. Each step keeps it true that this solution
    fits the subproblem, or one of the subproblems that the step makes. *)
Require Export Tries.
Local Open Scope Z_scope.

(** A node with its pairs. On one with [pool], any task that has a floor earns that. *)
Record site := { name : N; pairs : list (N * Z); pool : bool }.
(** A forest, as its first root, what is below that, and the other roots. *)
Inductive grove := Nil | Node (x : site) (below next : grove).

Definition only (keep : N * Z -> bool) (keep_pool : bool) x :=
  {| name := name x; pairs := filter keep (pairs x); pool := pool x && keep_pool |}.
Definition emptied := only (fun _ => false) false.
Fixpoint each (f : site -> site) g :=
  match g with Nil => Nil | Node x b n => Node (f x) (each f b) (each f n) end.

Section Fitting.
Variables (floor : N -> option Z) (earn : N -> Z).

Definition is_floored k := exists f, floor k = Some f /\ earn k <= f.
Definition takes x k := (exists w, In (k, w) (pairs x) /\ earn k <= w) \/ (pool x = true /\ is_floored k).

(** The tasks have an antichain on which each earns at least as much as in the solution. *)
Inductive fits : grove -> list N -> Prop :=
| fits_nil : fits Nil []
| fits_here x b n k s : takes x k -> fits n s -> fits (Node x b n) (k :: s)
| fits_below x b n r s : fits b r -> fits n s -> fits (Node x b n) (r ++ s).
Definition solvable tasks g := exists s, fits g s /\ Permutation s tasks.

Lemma fits_none g : fits g [].
Proof. induction g; [constructor | now apply (fits_below _ _ _ [] [])]. Qed.

Lemma fits_next x b n s : fits n s -> fits (Node x b n) s.
Proof. apply (fits_below _ _ _ []), fits_none. Qed.

Lemma fits_first x b n s : fits b s -> fits (Node x b n) s.
Proof. intros H. rewrite <- (app_nil_r s). apply fits_below; [exact H | apply fits_none]. Qed.

Lemma takes_only (keep : N * Z -> bool) keep_pool x k : takes x k ->
  (forall w, earn k <= w -> keep (k, w) = true) -> (is_floored k -> keep_pool = true) ->
  takes (only keep keep_pool x) k.
Proof.
  intros [(w & I & L) | [P F]] Keep Pool; [left; exists w | right]; cbn.
  - rewrite filter_In. auto.
  - rewrite P. auto.
Qed.

(** * split *)
Lemma fits_filter (p : N -> bool) g s : fits g s -> fits g (filter p s).
Proof.
  induction 1; cbn; [constructor | destruct (p k) | rewrite filter_app];
    auto using fits_here, fits_below, fits_next.
Qed.

Lemma fits_each f g s : fits g s -> (forall x k, In k s -> takes x k -> takes (f x) k) -> fits (each f g) s.
Proof. induction 1; intros Keeps; cbn; constructor; auto 6 with datatypes. Qed.

Lemma solvable_filter p tasks g : solvable tasks g -> solvable (filter p tasks) g.
Proof. intros (s & F & P). exists (filter p s). auto using fits_filter, filter_permuted. Qed.

Definition has_floor k := if floor k then true else false.
Definition for_group (p : N -> bool) tasks := each (only (fun kw => p (fst kw)) (existsb has_floor tasks)).

Lemma group_solvable p tasks g :
  solvable tasks g -> solvable (filter p tasks) (for_group p (filter p tasks) g).
Proof.
  intros (s & F & P)%(solvable_filter p). exists s. split; [| exact P].
  apply fits_each; [exact F |]. intros x k I%(Permutation_in _ P) T. apply takes_only; [exact T | |].
  - now apply filter_In in I.
  - intros (f & E & _). apply existsb_exists. exists k. unfold has_floor. now rewrite E.
Qed.

(** * branch: without the pairs at or above a node, and without those below it *)
Fixpoint branch v g : option (grove * grove) :=
  match g with
  | Nil => None
  | Node x b n =>
      if (name x =? v)%N then Some (Node (emptied x) b n, Node x (each emptied b) n) else
      match branch v b with
      | Some (b1, b2) => Some (Node (emptied x) b1 n, Node x b2 n)
      | None => match branch v n with Some (n1, n2) => Some (Node x b n1, Node x b n2) | None => None end
      end
  end.

Lemma branch_fits v g s : fits g s -> forall g1 g2, branch v g = Some (g1, g2) -> fits g1 s \/ fits g2 s.
Proof.
  induction 1 as [| x b n k s T F IH | x b n r s Fb IHb F IH]; cbn; intros g1 g2; [easy | |].
  - destruct (name x =? v)%N; [intros [= <- <-]; auto using fits_here |].
    destruct (branch v b) as [[] |]; [intros [= <- <-]; auto using fits_here |].
    destruct (branch v n) as [[] |]; [intros [= <- <-] | easy].
    destruct (IH _ _ eq_refl); auto using fits_here.
  - destruct (name x =? v)%N; [intros [= <- <-]; auto using fits_below |].
    destruct (branch v b) as [[] |]; [intros [= <- <-]; destruct (IHb _ _ eq_refl); auto using fits_below |].
    destruct (branch v n) as [[] |]; [intros [= <- <-] | easy].
    destruct (IH _ _ eq_refl); auto using fits_below.
Qed.

(** * dominate. It also returns each task's best weight. *)
Definition beats (best : trie Z) (kw : N * Z) :=
  match get (fst kw) best with Some w => w <? snd kw | None => true end.

Fixpoint dominate g : grove * trie Z :=
  match g with
  | Nil => (Nil, empty)
  | Node x b n =>
      let (b', below) := dominate b in let (n', beside) := dominate n in
      let x' := only (beats below) true x in
      (Node x' b' n', greater (greater (of_pairs (pairs x')) below) beside)
  end.

Lemma dominate_best g k w : earn k <= w -> get k (snd (dominate g)) = Some w -> fits (fst (dominate g)) [k].
Proof.
  intros L. induction g as [| x b IHb n IHn]; cbn [dominate]; [cbn [snd]; now rewrite get_empty |].
  destruct (dominate b), (dominate n). cbn [fst snd] in *.
  intros [[I%in_pairs | G]%get_greater | G]%get_greater; auto using fits_first, fits_next.
  apply fits_here; [left; eauto | apply fits_none].
Qed.

Lemma dominate_fits g s : fits g s -> fits (fst (dominate g)) s.
Proof.
  induction 1 as [| x b n k s T F IH | x b n r s Fb IHb F IH]; cbn [dominate]; [constructor | |];
    pose proof (dominate_best b) as Best; destruct (dominate b) as [b' below], (dominate n);
    cbn [fst snd] in *; [| now constructor].
  destruct (get k below) as [w |] eqn:G; [destruct (Z_le_gt_dec (earn k) w) |].
  - apply (fits_below _ _ _ [k]); eauto.
  - constructor; [apply takes_only |]; auto. intros u L. unfold beats. cbn. rewrite G. lia.
  - constructor; [apply takes_only |]; auto. intros u L. unfold beats. cbn. now rewrite G.
Qed.

(** * One pass up and down the forest, which serves force, prices and counted prices.

    A summary [caps] the lists of tasks that fit some nodes. Going up, it summarises each subtree.
    Going down, each node is thinned by the summary of all nodes that do not meet it. *)
Section Pass.
Context {T : Type} (none : T) (beside : T -> T -> T) (over : site -> T -> T) (thin : T -> site -> site).

Fixpoint pass g : T * (T -> grove) :=
  match g with
  | Nil => (none, fun _ => Nil)
  | Node x b n =>
      let (of_b, thin_b) := pass b in let (of_n, thin_n) := pass n in let own := over x of_b in
      (beside own of_n, fun outside => let rest := beside of_n outside in
         Node (thin rest x) (thin_b rest) (thin_n (beside own outside)))
  end.

Variable caps : T -> list N -> Prop.
Record summarises := {
  caps_none : caps none [];
  caps_beside : forall a b r s, caps a r -> caps b s -> caps (beside a b) (r ++ s);
  caps_below : forall x a s, caps a s -> caps (over x a) s;
  caps_here : forall x a k, takes x k -> caps (over x a) [k] }.

Lemma pass_caps (S : summarises) g s : fits g s -> caps (fst (pass g)) s.
Proof.
  induction 1; cbn [pass]; [apply S | |]; destruct (pass b), (pass n); cbn [fst] in *.
  - apply (caps_beside S _ _ [k]); auto using caps_here.
  - auto using caps_beside, caps_below.
Qed.

Lemma pass_solvable (S : summarises) tasks g :
  (forall rest r x k, caps rest r -> Permutation (k :: r) tasks -> takes x k -> takes (thin rest x) k) ->
  solvable tasks g -> solvable tasks (snd (pass g) none).
Proof.
  intros Thin (s & F & P). exists s. split; [| exact P].
  enough (H : forall outside t, caps outside t -> Permutation (s ++ t) tasks -> fits (snd (pass g) outside) s)
    by (apply (H _ []); [apply S | now rewrite app_nil_r]).
  clear P. induction F as [| x b n k s Takes F IH | x b n r s Fb IHb F IH]; intros outside t C P; cbn [pass].
  - constructor.
  - apply (pass_caps S) in F. destruct (pass b), (pass n). cbn [fst snd] in *. constructor.
    + apply (Thin _ (s ++ t)); auto using caps_beside.
    + apply (IH _ ([k] ++ t)); [auto using caps_beside, caps_here |].
      cbn. now rewrite <- Permutation_middle.
  - apply (pass_caps S) in F, Fb. destruct (pass b), (pass n). cbn [fst snd] in *.
    rewrite <- app_assoc in P. constructor.
    + apply (IHb _ (s ++ t)); auto using caps_beside.
    + apply (IH _ (r ++ t)); [auto using caps_beside, caps_below |].
      now rewrite Permutation_app_swap_app.
Qed.
End Pass.

(** * force and stuck. A summary is the set of tasks that have a pair, as the bits of a number. *)
Definition bits : list N -> N := fold_right (fun k set => N.setbit set k) 0%N.

Lemma in_bits l k : N.testbit (bits l) k = true <-> In k l.
Proof.
  induction l as [| j l IH]; cbn [bits fold_right In]; [now rewrite N.bits_0 |].
  now rewrite N.setbit_iff, <- IH.
Qed.

Definition needy tasks := bits (filter (fun k => negb (has_floor k)) tasks).
Definition with_tasks x := N.lor (bits (map fst (pairs x))).
Definition leaving_room (needs rest : N) x :=
  let lacking := N.ldiff needs rest in
  only (fun kw => (N.clearbit lacking (fst kw) =? 0)%N) (lacking =? 0)%N x.
Definition force tasks := pass 0%N N.lor with_tasks (leaving_room (needy tasks)).
Definition is_stuck tasks g := negb (N.ldiff (needy tasks) (fst (force tasks g)) =? 0)%N.
Definition holds_needy set (s : list N) := forall k, In k s -> floor k = None -> N.testbit set k = true.

Lemma sets_summarise : summarises 0%N N.lor with_tasks holds_needy.
Proof.
  split; unfold holds_needy, with_tasks; [easy | | |].
  - intros a b r s A B k [I | I]%in_app_iff F; rewrite N.lor_spec, orb_true_iff; auto.
  - intros x a s A k I F. rewrite N.lor_spec, orb_true_iff. auto.
  - intros x a k [(w & I & _) | (_ & f & E & _)] j [<- | []] F; [| congruence].
    rewrite N.lor_spec, orb_true_iff, in_bits. left. now apply (in_map fst) in I.
Qed.

Lemma lacks tasks set k : N.testbit (N.ldiff (needy tasks) set) k = true ->
  In k tasks /\ floor k = None /\ N.testbit set k <> true.
Proof.
  unfold needy, has_floor. rewrite N.ldiff_spec, andb_true_iff, in_bits, filter_In.
  destruct (floor k), (N.testbit set k); cbn; intuition congruence.
Qed.

Lemma no_bits set : (forall k, N.testbit set k = true -> False) -> (set =? 0)%N = true.
Proof. intros H. apply N.eqb_eq, N.bits_inj_0. intros k. apply not_true_is_false. exact (H k). Qed.

Lemma not_stuck tasks g : solvable tasks g -> is_stuck tasks g = false.
Proof.
  intros (s & F & P). apply negb_false_iff, no_bits. intros k (I & E & B)%lacks.
  apply B, (pass_caps _ _ _ _ _ sets_summarise _ _ F); [now rewrite P | exact E].
Qed.

Lemma force_solvable tasks g : solvable tasks g -> solvable tasks (snd (force tasks g) 0%N).
Proof.
  apply (pass_solvable _ _ _ _ _ sets_summarise). intros rest r x k C P T. apply takes_only; [exact T | |].
  - intros w _. apply no_bits. intros j [(I & E & B)%lacks Other]%N.clearbit_iff.
    rewrite <- P in I. destruct I; auto.
  - intros (f & E' & _). apply no_bits. intros j (I & E & B)%lacks.
    rewrite <- P in I. destruct I; [congruence | auto].
Qed.
End Fitting.
