(** Replaying the steps of a search proof (checker/search.py). Whatever bound comes out is true. *)
Require Export Pricing.
Local Open Scope Z_scope.

Inductive step :=
| End | Stuck
| Dominate (next : step)
| Force (next : step)
| Branch (node : N) (first second : step)
| Split (group : list N) (own others : step)  (* the last [others] is [NoTasks] *)
| NoTasks
| Prices (prices : list Z) (scale : Z) (cutoff : option Z) (counts : bool) (next : step).

Inductive bound := Impossible | AtMost (w : Z) | Unbounded.
Definition allows b w := match b with Impossible => False | AtMost most => w <= most | Unbounded => True end.

Definition higher a b :=
  match a, b with
  | Impossible, c | c, Impossible => c | AtMost x, AtMost y => AtMost (Z.max x y) | _, _ => Unbounded
  end.
Definition lower a b :=
  match a, b with
  | Unbounded, c | c, Unbounded => c | AtMost x, AtMost y => AtMost (Z.min x y) | _, _ => Impossible
  end.
Definition added a b :=
  match a, b with
  | Impossible, _ | _, Impossible => Impossible | AtMost x, AtMost y => AtMost (x + y) | _, _ => Unbounded
  end.
Definition no_less least b := match b with AtMost w => if w <? least then Impossible else b | _ => b end.
Definition both (f : bound -> bound -> bound) a b :=
  match a, b with Some x, Some y => Some (f x y) | _, _ => None end.

Section Replay.
Variables (floor : N -> option Z) (lowest : N -> Z).

(** [None] if a step is malformed. *)
Fixpoint replay proof tasks g : option bound :=
  match proof with
  | End => Some Unbounded
  | Stuck => if is_stuck floor tasks g then Some Impossible else None
  | Dominate next => replay next tasks (fst (dominate g))
  | Force next =>
      let theirs := replay next tasks (snd (force floor tasks g) 0%N) in
      if is_stuck floor tasks g then option_map (fun _ => Impossible) theirs else theirs
  | Branch v first second =>
      match branch v g with
      | Some (g1, g2) => both higher (replay first tasks g1) (replay second tasks g2)
      | None => None
      end
  | Split group own others =>
      let members := of_pairs (map (fun k => (k, tt)) group) in let is_in k := has_key k members in
      both added (replay own (filter is_in tasks) (for_group floor is_in (filter is_in tasks) g))
        (replay others (filter (fun k => negb (is_in k)) tasks) g)
  | NoTasks => match tasks with [] => Some (AtMost 0) | _ => None end
  | Prices prices scale cutoff counts next =>
      if (0 <? scale) && (length prices =? length tasks)%nat then
        let table := of_pairs (combine tasks prices) in let price k := or_else (get k table) 0 in
        let paid := sum price tasks in
        let result := priced floor tasks price scale counts (or_else cutoff 0 * scale - paid) g in
        let own := match fst result with Some best => AtMost ((paid + best) / scale) | None => Impossible end in
        let dropped := match cutoff with Some c => AtMost (c - 1) | None => Impossible end in
        option_map (fun theirs => no_less (sum lowest tasks) (lower own (higher dropped theirs)))
          (replay next tasks (if cutoff then snd result tt else g))
      else None
  end.

Variable earn : N -> Z.

Lemma replay_sound proof : forall tasks g b, (forall k, In k tasks -> lowest k <= earn k) ->
  solvable floor earn tasks g -> replay proof tasks g = Some b -> allows b (sum earn tasks).
Proof.
  induction proof as [| | next IH | next IH | v first IH1 second IH2 | group own IH1 others IH2 |
                      | prices scale cutoff counts next IH]; intros tasks g b Low S; cbn [replay];
    rewrite ?(not_stuck _ _ _ _ S).
  - now intros [= <-].
  - easy.
  - apply IH; [exact Low |]. destruct S as (s & F%dominate_fits & P). now exists s.
  - apply IH; auto using force_solvable.
  - destruct (branch v g) as [[g1 g2] |] eqn:B; [| easy].
    specialize (IH1 tasks g1). specialize (IH2 tasks g2).
    destruct (replay first tasks g1) as [b1 |], (replay second tasks g2) as [b2 |]; try easy.
    intros [= <-]. destruct S as (s & F & P).
    assert (allows b1 (sum earn tasks) \/ allows b2 (sum earn tasks)).
    { destruct (branch_fits _ _ _ _ _ F _ _ B); [left; apply IH1 | right; apply IH2]; auto; now exists s. }
    destruct b1, b2; cbn in *; lia.
  - set (is_in := fun k => has_key k _).
    destruct (replay own _ _) as [b1 |] eqn:E1; [| easy]. destruct (replay others _ _) as [b2 |] eqn:E2; [| easy].
    intros [= <-]. rewrite <- (sum_permuted _ _ _ (parted is_in tasks)), sum_app.
    apply IH1 in E1; [| intros k [I _]%filter_In; auto | now apply group_solvable].
    apply IH2 in E2; [| intros k [I _]%filter_In; auto | now apply solvable_filter].
    unfold is_in in *. destruct b1, b2; cbn [added allows] in *; lia.
  - destruct tasks; [now intros [= <-] | easy].
  - destruct (Z.ltb_spec 0 scale) as [Positive |]; [| easy]. destruct (_ =? _)%nat; [| easy]. cbn [andb].
    set (price := fun k => or_else (get k _) 0).
    destruct (priced_sound floor tasks price scale earn Positive counts
                (or_else cutoff 0 * scale - sum price tasks) g S) as [(best & -> & L) Rest].
    destruct (replay next _ _) as [theirs |] eqn:E; [| easy]. cbn [option_map]. intros H.
    assert (Own : sum earn tasks <= (sum price tasks + best) / scale) by (apply Z.div_le_lower_bound; lia).
    set (rest := higher _ theirs) in H. assert (R : allows rest (sum earn tasks)).
    { subst rest. destruct cutoff as [c |]; [| now apply IH in E].
      destruct (Z_le_gt_dec c (sum earn tasks)); [apply IH in E; [| exact Low | apply Rest; cbn; nia] |];
        destruct theirs; cbn in *; lia. }
    apply sum_le in Low. clearbody rest. injection H as <-.
    destruct rest; cbn [lower no_less allows] in *; try easy;
      match goal with |- context [?x <? ?y] => destruct (Z.ltb_spec x y) end; cbn [allows]; lia.
Qed.
End Replay.
