(** The step [prices] of a search proof, with and without counting (checker/antichains.py). *)
Require Export Subproblems.
Local Open Scope Z_scope.

(** * Tables whose entry i bounds the gain of an antichain of i nodes *)
Fixpoint either (a b : list Z) :=
  match a, b with x :: a', y :: b' => Z.max x y :: either a' b' | [], _ => b | _, [] => a end.
Fixpoint joined (a b : list Z) :=
  match a with
  | [] => []
  | x :: a' => match b with [] => [] | y :: b' => (x + y) :: either (map (Z.add x) b') (joined a' b) end
  end.
Definition entry_bounds (t : list Z) i gain := exists v, nth_error t i = Some v /\ gain <= v.

Lemma either_bounds a : forall b i g, entry_bounds a i g \/ entry_bounds b i g -> entry_bounds (either a b) i g.
Proof.
  induction a as [| x a IH]; intros [| y b] [| i] g [(v & E & L) | (v & E & L)]; cbn in E; try easy;
    try (now exists v).
  1, 2: exists (Z.max x y); split; [easy | injection E; lia].
  all: apply (IH b i); unfold entry_bounds; eauto.
Qed.

Lemma joined_bounds b j h : entry_bounds b j h ->
  forall a i g, entry_bounds a i g -> entry_bounds (joined a b) (i + j) (g + h).
Proof.
  intros (u & Eb & Lb). destruct b as [| y b]; [now destruct j |].
  induction a as [| x a IH]; intros [| i] g (v & E & L); cbn in E; try easy.
  - injection E as ->. destruct j as [| j]; cbn in Eb.
    + exists (v + y). split; [easy | injection Eb; lia].
    + apply (either_bounds _ _ j). left. exists (v + u). split; [now apply map_nth_error | lia].
  - apply (either_bounds _ _ (i + j)). right. apply IH. now exists v.
Qed.

Lemma firstn_bounds g : forall n t i, (i < n)%nat -> entry_bounds t i g -> entry_bounds (firstn n t) i g.
Proof.
  induction n as [| n IH]; intros [| x t] [| i] L H; try (lia || easy). apply (IH t i); [lia | exact H].
Qed.

Section Pricing.
Variables (floor : N -> option Z) (tasks : list N) (price : N -> Z) (scale : Z).

Definition gain (kw : N * Z) := snd kw * scale - price (fst kw).
Definition greatest (l : list Z) := match l with [] => None | x :: more => Some (fold_right Z.max x more) end.
Definition floor_gains := flat_map (fun k => match floor k with Some f => [gain (k, f)] | None => [] end) tasks.
Definition site_margin pooled x := greatest ((if pool x then [pooled] else []) ++ map gain (pairs x)).

Lemma greatest_ge l x : In x l -> exists most, greatest l = Some most /\ x <= most.
Proof.
  destruct l as [| y l]; [easy |]. intros I. eexists. split; [reflexivity |].
  induction l as [| z l IH]; cbn in *; [lia |]. destruct I as [E | [E | I]]; try lia; specialize (IH ltac:(auto)); lia.
Qed.

(** A node keeps the pairs whose gain, with the best of the rest, is what is [wanted]. *)
Definition thinned pooled wanted (rest : option Z) x :=
  match rest with
  | Some r => only (fun kw => wanted - r <=? gain kw) (wanted - r <=? pooled) x
  | None => emptied x
  end.

Definition plain_over pooled x below := match site_margin pooled x with Some m => Z.max m below | None => below end.
Definition counted_over pooled x below := match site_margin pooled x with Some m => either [0; m] below | None => below end.
Definition counted_beside a b := firstn (S (length tasks)) (joined a b).

(** The best antichain, if there is one, and what is left for a wanted gain. *)
Definition priced (counts : bool) wanted g : option Z * (unit -> grove) :=
  let pooled := or_else (greatest floor_gains) 0 in let m := length tasks in
  if counts then
    let (t, thin) := pass [0] counted_beside (counted_over pooled)
                       (fun rest => thinned pooled wanted (nth_error rest (m - 1))) g in
    (nth_error t m, fun _ => thin [0])
  else
    let (t, thin) := pass 0 Z.add (plain_over pooled) (fun rest => thinned pooled wanted (Some rest)) g in
    (Some t, fun _ => thin 0).

Variable earn : N -> Z.
Hypothesis Positive : 0 < scale.
Let gains := sum (fun k => gain (k, earn k)).
Let pooled := or_else (greatest floor_gains) 0.

Lemma gain_le k v w : v <= w -> gain (k, v) <= gain (k, w).
Proof. unfold gain. cbn. nia. Qed.

Lemma pooled_ge k : In k tasks -> is_floored floor earn k -> gain (k, earn k) <= pooled.
Proof.
  intros I (f & E & L%(gain_le k)). destruct (greatest_ge floor_gains (gain (k, f))) as (most & G & M).
  - apply in_flat_map. exists k. rewrite E. auto with datatypes.
  - unfold pooled. rewrite G. cbn. lia.
Qed.

Lemma site_margin_ge x k : In k tasks -> takes floor earn x k ->
  exists m, site_margin pooled x = Some m /\ gains [k] <= m.
Proof.
  intros I T. enough (exists v, In v ((if pool x then [pooled] else []) ++ map gain (pairs x)) /\ gain (k, earn k) <= v)
    as (v & (m & G & M)%greatest_ge & L) by (exists m; unfold gains; rewrite sum_cons; cbn [sum fold_right]; split; [exact G | lia]).
  destruct T as [(w & P & L) | [-> F]].
  - exists (gain (k, w)). auto using in_map, gain_le with datatypes.
  - exists pooled. auto using pooled_ge with datatypes.
Qed.

Lemma thinned_takes wanted rest r x k : wanted <= gains tasks -> gains r <= rest ->
  Permutation (k :: r) tasks -> takes floor earn x k -> takes floor earn (thinned pooled wanted (Some rest) x) k.
Proof.
  unfold gains. intros W R P T. rewrite <- (sum_permuted _ _ _ P), sum_cons in W.
  apply takes_only; [exact T | intros w L%(gain_le k); lia |].
  intros F%pooled_ge; [lia | rewrite <- P; now left].
Qed.

Definition plain_caps t s := incl s tasks -> gains s <= t.
Definition counted_caps t s :=
  incl s tasks -> (length s <= length tasks)%nat -> entry_bounds t (length s) (gains s).

Lemma plain_summarises : summarises floor earn 0 Z.add (plain_over pooled) plain_caps.
Proof.
  split; unfold plain_caps, plain_over; [easy | | |].
  - intros a b r s A B [Ir%A Is%B]%incl_app_inv. unfold gains in *. rewrite sum_app. lia.
  - intros x a s A I%A. destruct (site_margin pooled x); lia.
  - intros x a k T I. destruct (site_margin_ge x k) as (m & -> & L); auto with datatypes. lia.
Qed.

Lemma counted_summarises : summarises floor earn [0] counted_beside (counted_over pooled) counted_caps.
Proof.
  split; unfold counted_caps, counted_over; [now exists 0 | | |].
  - intros a b r s A B [Ir Is]%incl_app_inv. unfold gains in *. rewrite app_length, sum_app. intros L.
    apply firstn_bounds; [lia |]. apply joined_bounds; [apply B | apply A]; (easy || lia).
  - intros x a s A I L. destruct (site_margin pooled x); auto using either_bounds.
  - intros x a k T I _. destruct (site_margin_ge x k) as (m & -> & L); auto with datatypes.
    apply either_bounds. left. now exists m.
Qed.

Lemma gains_all : gains tasks = sum earn tasks * scale - sum price tasks.
Proof. unfold gains, gain. cbn [fst snd]. clear. induction tasks; rewrite ?sum_cons; [easy | lia]. Qed.

Lemma priced_sound counts wanted g : solvable floor earn tasks g ->
  let all := sum earn tasks * scale - sum price tasks in
  (exists best, fst (priced counts wanted g) = Some best /\ all <= best) /\
  (wanted <= all -> solvable floor earn tasks (snd (priced counts wanted g) tt)).
Proof.
  intros Solvable. rewrite <- gains_all. unfold priced. fold pooled. cbn zeta.
  assert (Within : forall k r, Permutation (k :: r) tasks -> incl r tasks)
    by (intros k r P j I; rewrite <- P; now right).
  pose proof Solvable as (s & F & P). assert (I : incl s tasks) by (intros k; now rewrite P).
  pose proof (sum_permuted (fun k => gain (k, earn k)) _ _ P) as Same. fold gains in Same.
  destruct counts; set (result := pass _ _ _ _ g); rewrite (surjective_pairing result); cbn [fst snd]; split.
  - rewrite <- Same, <- (Permutation_length P).
    apply (pass_caps _ _ _ _ _ _ _ counted_summarises _ _ F I). now rewrite (Permutation_length P).
  - intros W. apply (pass_solvable _ _ _ _ _ _ _ counted_summarises); [| exact Solvable].
    intros rest r x k C Q T. pose proof (Permutation_length Q) as L. cbn in L.
    destruct C as (v & E & R); [eauto | lia |].
    replace (length tasks - 1)%nat with (length r) by lia. rewrite E. eauto using thinned_takes.
  - eexists. split; [reflexivity |]. rewrite <- Same.
    exact (pass_caps _ _ _ _ _ _ _ plain_summarises _ _ F I).
  - intros W. apply (pass_solvable _ _ _ _ _ _ _ plain_summarises); [| exact Solvable].
    intros rest r x k C Q T. apply (thinned_takes _ _ r); eauto.
Qed.
End Pricing.
