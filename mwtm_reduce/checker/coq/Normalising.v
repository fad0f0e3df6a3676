(** Padding and splitting keep satisfiability. *)
Require Import Sums.

Definition satisfies a (f : list clause) := forall c, In c f -> holds a c = true.
Definition within n (c : clause) := forall l, In l c -> fst l < n.
Definition agree n (a b : nat -> bool) := forall x, x < n -> a x = b x.

Lemma holds_agree n a b c : within n c -> agree n a b -> holds a c = holds b c.
Proof.
  intros W G. induction c as [| l c IH]; [reflexivity |]. simpl.
  rewrite IH, (G (fst l)); auto with datatypes. intros k Hk. auto with datatypes.
Qed.

Lemma satisfies_agree n a b f : over n f -> agree n a b -> satisfies a f -> satisfies b f.
Proof. intros O G H c Hc. rewrite <- (holds_agree n a b); auto. intros l. now apply O. Qed.

Lemma satisfies_app a f g : satisfies a (f ++ g) <-> satisfies a f /\ satisfies a g.
Proof. unfold satisfies. setoid_rewrite in_app_iff. firstorder. Qed.

Lemma chain_step first b c d more link :
  chain first (b :: c :: d :: more) link
  = [first; b; (link, true)] :: chain (link, false) (c :: d :: more) (S link).
Proof. reflexivity. Qed.

Lemma chain_shape rest : forall first link, 2 <= length rest -> within link (first :: rest) ->
  forall c, In c (chain first rest link) -> length c = 3 /\ within (link + (length rest - 2)) c.
Proof.
  induction rest as [| b [| c [| d more]] IH]; intros first link L W k Hk; try (simpl in L; lia).
  - destruct Hk as [<- | []]. split; [reflexivity |]. intros l Hl. apply W in Hl. lia.
  - rewrite chain_step in Hk. destruct Hk as [<- | Hk].
    + split; [reflexivity |]. pose proof (W first). pose proof (W b).
      intros l [<- | [<- | [<- | []]]]; simpl in *; intuition lia.
    + apply IH in Hk as [E V]; [| simpl; lia |].
      * split; [exact E |]. intros l Hl. apply V in Hl. simpl in *. lia.
      * intros l [<- | Hl]; [simpl; lia |]. apply Nat.lt_lt_succ_r, W. now do 2 right.
Qed.

Lemma chain_sound a rest : forall first link,
  satisfies a (chain first rest link) -> holds a (first :: rest) = true.
Proof.
  induction rest as [| b [| c [| d more]] IH]; intros first link H; try (apply H; now left).
  rewrite chain_step in H. pose proof (H _ (or_introl eq_refl)) as Head.
  specialize (IH _ _ (fun k Hk => H k (or_intror Hk))). simpl in *.
  destruct (eqb (a (fst first)) _), (eqb (a (fst b)) _), (a link); simpl in *; congruence.
Qed.

Lemma chain_complete rest : forall first link a,
  within link (first :: rest) -> holds a (first :: rest) = true ->
  exists b, agree link a b /\ satisfies b (chain first rest link).
Proof.
  induction rest as [| second [| c [| d more]] IH]; intros first link a W H;
    try solve [exists a; split; [now intros x | now intros k [<- | []]]].
  (* The link is true while the clause still waits for a true literal. *)
  set (waits := negb (holds a [first; second])).
  set (a1 := fun x => if x =? link then waits else a x).
  assert (G : agree link a a1).
  { intros x Hx. unfold a1. destruct (Nat.eqb_spec x link); [lia | reflexivity]. }
  assert (Link : a1 link = waits) by (unfold a1; now rewrite Nat.eqb_refl).
  assert (W1 : within link [first; second]) by (intros l [<- | [<- | []]]; apply W; simpl; auto).
  assert (W2 : within link (c :: d :: more)) by (intros l Hl; apply W; now do 2 right).
  change (holds a ([first; second] ++ c :: d :: more) = true) in H.
  unfold holds in H. rewrite existsb_app in H. fold (holds a) in H.
  destruct (IH (link, false) (S link) a1) as (b & G1 & Rest).
  - intros l [<- | Hl]; [simpl | apply W2 in Hl]; lia.
  - change (eqb (a1 link) false || holds a1 (c :: d :: more) = true).
    rewrite Link, <- (holds_agree link a a1) by assumption. unfold waits.
    now destruct (holds a [first; second]).
  - assert (G2 : agree link a b) by (intros x Hx; rewrite G, G1; auto).
    exists b. split; [exact G2 |]. rewrite chain_step. intros k [<- | Hk]; [| auto].
    change (holds b ([first; second] ++ [(link, true)]) = true).
    unfold holds. rewrite existsb_app. fold (holds b).
    rewrite <- (holds_agree link a b [first; second]) by assumption.
    change (holds b [(link, true)]) with (eqb (b link) true || false).
    rewrite <- G1, Link by lia. unfold waits. now destruct (holds a [first; second]).
Qed.

Lemma pieces_shape n link c : within link c -> (is_short c = true -> n + 3 <= link) ->
  forall k, In k (pieces n link c) -> length k = 3 /\ within (link + (length c - 3)) k.
Proof.
  intros W Room k. destruct c as [| p [| q [| r more]]].
  4: { intros Hk. apply (chain_shape (q :: r :: more)) in Hk; [exact Hk | simpl; lia | exact W]. }
  all: specialize (Room eq_refl); intros [<- | []]; (split; [reflexivity |]);
    intros l Hl; pose proof (W l); simpl in *; intuition (subst; simpl; lia).
Qed.

Lemma pieces_sound n link a c : (is_short c = true -> holds a (signed n true true true) = false) ->
  satisfies a (pieces n link c) -> holds a c = true.
Proof.
  intros Dummies H. destruct c as [| p [| q [| r more]]].
  4: now apply chain_sound in H.
  all: specialize (Dummies eq_refl); specialize (H _ (or_introl eq_refl)); simpl in *;
    destruct (a n), (a (n + 1)), (a (n + 2)); simpl in *; congruence.
Qed.

Lemma pieces_complete n link a c : within link c -> holds a c = true ->
  exists b, agree link a b /\ satisfies b (pieces n link c).
Proof.
  intros W H. unfold pieces. destruct (is_short c) eqn:Short.
  - exists a. split; [now intros x |]. intros k [<- | []].
    unfold holds in *. now rewrite existsb_app, H.
  - destruct c; [discriminate | now apply chain_complete].
Qed.

Lemma over_cons n c f : over n (c :: f) -> within n c /\ forall more, over (n + more) f.
Proof.
  intros O. split; [intros l; apply O; now left |].
  intros more k l Hk Hl. specialize (O k l (or_intror Hk) Hl). lia.
Qed.

Lemma all_pieces_shape n f : forall link, over link f -> (existsb is_short f = true -> n + 3 <= link) ->
  forall k, In k (all_pieces n link f) -> length k = 3 /\ within (link + links f) k.
Proof.
  induction f as [| c f IH]; intros link O Room k Hk; [easy |].
  apply over_cons in O as [W O]. simpl in Room. rewrite orb_true_iff in Room.
  change (links (c :: f)) with (length c - 3 + links f).
  apply in_app_or in Hk as [Hk | Hk]; [apply pieces_shape in Hk | apply IH in Hk]; auto.
  1, 2: split; [easy |]; intros l Hl; apply Hk in Hl; lia.
  intuition lia.
Qed.

Lemma all_pieces_sound n a f : (existsb is_short f = true -> holds a (signed n true true true) = false) ->
  forall link, satisfies a (all_pieces n link f) -> satisfies a f.
Proof.
  induction f as [| c f IH]; intros Dummies link H; [easy |].
  cbn [existsb] in Dummies. rewrite orb_true_iff in Dummies. apply satisfies_app in H as [Head Rest].
  intros k [<- | Hk]; [eapply pieces_sound | eapply IH]; eauto.
Qed.

Lemma all_pieces_complete n f : forall link a,
  over link f -> (existsb is_short f = true -> n + 3 <= link) -> satisfies a f ->
  exists b, agree link a b /\ satisfies b (all_pieces n link f).
Proof.
  induction f as [| c f IH]; intros link a O Room H; [now exists a |].
  apply over_cons in O as [W O]. simpl in Room. rewrite orb_true_iff in Room.
  destruct (pieces_complete n link a c W) as (a1 & G1 & Head); [apply H; now left |].
  destruct (IH (link + (length c - 3)) a1) as (b & G2 & Rest); [auto | intuition lia | |].
  - apply (satisfies_agree link a); auto; [rewrite (plus_n_O link); auto |].
    intros k Hk. apply H. now right.
  - exists b. split; [intros x Hx; rewrite G1, G2; auto; lia |].
    apply satisfies_app. split; [| exact Rest]. apply (satisfies_agree _ a1 b _) with (2 := G2); auto.
    intros k l Hk. apply pieces_shape in Hk as [_ V]; auto.
Qed.

Lemma forcing_spec a n : satisfies a (forcing n) <-> holds a (signed n true true true) = false.
Proof.
  unfold satisfies. rewrite <- forallb_forall. simpl.
  now destruct (a n), (a (n + 1)), (a (n + 2)).
Qed.

Lemma normalise_normalises : normalises normalise.
Proof.
  intros n f O. unfold normalise. destruct (existsb is_short f) eqn:Short.
  - assert (O3 : over (n + 3) f) by (intros c l Hc Hl; specialize (O c l Hc Hl); lia).
    assert (Shape : forall k, In k (all_pieces n (n + 3) f ++ forcing n) ->
                    length k = 3 /\ within (n + 3 + links f) k).
    { intros k Hk. apply in_app_or in Hk as [Hk | Hk]; [eapply all_pieces_shape; eauto |].
      repeat destruct Hk as [<- | Hk]; try easy; (split; [reflexivity |]);
        intros l [<- | [<- | [<- | []]]]; simpl; lia. }
    split; [intros k; apply Shape | split; [intros k l Hk; now apply Shape | split]]; intros [a H].
    + set (a0 := fun x => if x <? n then a x else false).
      destruct (all_pieces_complete n f (n + 3) a0) as (b & G & Hb); auto.
      * apply (satisfies_agree n a); auto. intros x Hx. apply Nat.ltb_lt in Hx. unfold a0. now rewrite Hx.
      * exists b. apply satisfies_app. split; [exact Hb |]. apply forcing_spec. simpl.
        rewrite <- !G by lia. unfold a0. now rewrite !(proj2 (Nat.ltb_ge _ _)) by lia.
    + apply satisfies_app in H as [H Forced]. apply forcing_spec in Forced.
      exists a. eapply all_pieces_sound; eauto.
  - assert (Shape := all_pieces_shape n f n O ltac:(congruence)).
    split; [intros k; apply Shape | split; [intros k l Hk; now apply Shape | split]]; intros [a H].
    + destruct (all_pieces_complete n f n a) as (b & _ & Hb); auto; [congruence | now exists b].
    + exists a. eapply (all_pieces_sound n); [congruence | exact H].
Qed.
