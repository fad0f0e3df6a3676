(** Tables with binary numbers as keys, and some facts about sums and lists. *)
From Coq Require Export Nnat Permutation.
From Coq Require Import FMapPositive.
Require Export Sums.
Local Open Scope Z_scope.

Definition trie := PositiveMap.tree.
Definition empty {A} : trie A := PositiveMap.empty A.
Definition get {A} k (t : trie A) := PositiveMap.find (N.succ_pos k) t.
Definition put {A} k (x : A) (t : trie A) : trie A := PositiveMap.add (N.succ_pos k) x t.
Definition drop {A} k (t : trie A) : trie A := PositiveMap.remove (N.succ_pos k) t.
Definition has_key {A} k (t : trie A) := if get k t then true else false.
Definition or_else {A} (o : option A) d := match o with Some x => x | None => d end.

Lemma keys_differ j k : j <> k -> N.succ_pos j <> N.succ_pos k.
Proof. intros H E. apply H. now rewrite <- (N.pos_pred_succ j), E, N.pos_pred_succ. Qed.

Lemma get_empty {A} k : get k (@empty A) = None.
Proof. apply PositiveMap.gempty. Qed.

Lemma get_put {A} j k (x : A) t : get j (put k x t) = if (j =? k)%N then Some x else get j t.
Proof.
  destruct (N.eqb_spec j k) as [-> | H]; [apply PositiveMap.gss | now apply PositiveMap.gso, keys_differ].
Qed.

Lemma get_drop {A} j k (x : A) t : get j (drop k t) = Some x -> get j t = Some x.
Proof.
  unfold get, drop. destruct (N.eq_dec j k) as [-> | H%keys_differ].
  - now rewrite PositiveMap.grs.
  - now rewrite PositiveMap.gro.
Qed.

Definition all_entries {A} (test : N -> A -> bool) (t : trie A) :=
  forallb (fun e => test (Pos.pred_N (fst e)) (snd e)) (PositiveMap.elements t).

Lemma all_entries_get {A} test t k (x : A) : all_entries test t = true -> get k t = Some x -> test k x = true.
Proof.
  unfold all_entries. rewrite forallb_forall. intros H G%PositiveMap.elements_correct%H.
  cbn in G. now rewrite N.pos_pred_succ in G.
Qed.

(** The greater number for each key. *)
Fixpoint greater (a b : trie Z) : trie Z :=
  match a, b with
  | PositiveMap.Leaf _, _ => b
  | _, PositiveMap.Leaf _ => a
  | PositiveMap.Node l x r, PositiveMap.Node l' y r' => PositiveMap.Node (greater l l')
      (match x, y with Some u, Some v => if u <? v then y else x | None, _ => y | _, None => x end)
      (greater r r')
  end.

Lemma get_greater k a b w : get k (greater a b) = Some w -> get k a = Some w \/ get k b = Some w.
Proof.
  unfold get. generalize (N.succ_pos k). revert b.
  induction a as [| l IHl x r IHr]; intros [| l' y r'] p; cbn; auto.
  destruct p; cbn; auto. destruct x as [u |], y as [v |]; auto. destruct (u <? v); auto.
Qed.

(** The items of a list by their positions. *)
Fixpoint index {A} (first : N) (l : list A) : trie A :=
  match l with [] => empty | x :: more => put first x (index (N.succ first) more) end.

Lemma get_index_from {A} (l : list A) : forall first k,
  get k (index first l) = if (k <? first)%N then None else nth_error l (N.to_nat (k - first)).
Proof.
  induction l as [| x l IH]; intros first k; cbn [index].
  - rewrite get_empty. now destruct (k <? first)%N, (N.to_nat (k - first)).
  - rewrite get_put, IH.
    destruct (N.eqb_spec k first), (N.ltb_spec k first), (N.ltb_spec k (N.succ first)); try (lia || easy).
    + now replace (N.to_nat (k - first)) with 0%nat by lia.
    + now replace (N.to_nat (k - first)) with (S (N.to_nat (k - N.succ first))) by lia.
Qed.

Lemma get_index {A} (l : list A) k : get k (index 0 l) = nth_error l (N.to_nat k).
Proof. rewrite get_index_from, N.sub_0_r. now destruct k. Qed.

Lemma in_index {A} (l : list A) first k x : get k (index first l) = Some x -> In x l.
Proof. rewrite get_index_from. destruct (k <? first)%N; [easy | apply nth_error_In]. Qed.

Definition of_pairs {A} : list (N * A) -> trie A := fold_right (fun p => put (fst p) (snd p)) empty.

Lemma in_pairs {A} (l : list (N * A)) k x : get k (of_pairs l) = Some x -> In (k, x) l.
Proof.
  induction l as [| [j y] l IH]; cbn [of_pairs fold_right fst snd]; [now rewrite get_empty |].
  rewrite get_put. destruct (N.eqb_spec k j); [left; congruence | right; auto].
Qed.

(** Sums over a table. *)
Definition or_zero {A} (f : A -> Z) o := match o with Some x => f x | None => 0 end.
Fixpoint table_sum {A} (f : A -> Z) (t : trie A) :=
  match t with
  | PositiveMap.Leaf _ => 0
  | PositiveMap.Node l x r => table_sum f l + or_zero f x + table_sum f r
  end.

Lemma table_sum_put {A} (f : A -> Z) k x t :
  table_sum f (put k x t) = table_sum f t - or_zero f (get k t) + f x.
Proof.
  unfold put, get. revert t.
  induction (N.succ_pos k) as [p IH | p IH |]; intros [| l y r]; cbn;
    rewrite ?IH, ?PositiveMap.gleaf; cbn; lia.
Qed.

Section Nonnegative.
Context {A} (f : A -> Z) (Nonnegative : forall x, 0 <= f x).

Lemma table_sum_nonneg t : 0 <= table_sum f t.
Proof. induction t as [| l ? [x |] r ?]; cbn; try specialize (Nonnegative x); lia. Qed.

Lemma table_sum_put_le k x t : table_sum f (put k x t) <= table_sum f t + f x.
Proof. rewrite table_sum_put. destruct (get k t) as [y |]; cbn; try specialize (Nonnegative y); lia. Qed.

Lemma table_sum_index l : forall first, table_sum f (index first l) <= sum f l.
Proof.
  induction l as [| x l IH]; intros first; [easy |]. cbn [index]. rewrite sum_cons.
  etransitivity; [apply table_sum_put_le |]. specialize (IH (N.succ first)). lia.
Qed.
End Nonnegative.

(** [first], and the numbers after it. *)
Fixpoint numbers (first : N) (how_many : nat) :=
  match how_many with O => [] | S fewer => first :: numbers (N.succ first) fewer end.

Lemma numbers_seq n : forall first, numbers (N.of_nat first) n = map N.of_nat (seq first n).
Proof. induction n; intros first; cbn [numbers seq map]; [easy |]. now rewrite <- Nat2N.inj_succ, IHn. Qed.

Lemma numbers_from_0 n : numbers 0 n = map N.of_nat (seq 0 n).
Proof. exact (numbers_seq n 0). Qed.

Lemma in_numbers n k : In k (numbers 0 n) <-> (N.to_nat k < n)%nat.
Proof.
  rewrite numbers_from_0, in_map_iff. split.
  - intros (x & <- & H%in_seq). lia.
  - exists (N.to_nat k). rewrite in_seq. lia.
Qed.

Lemma numbers_differ n : NoDup (numbers 0 n).
Proof.
  apply (NoDup_map_inv N.to_nat).
  rewrite numbers_from_0, map_map, (map_ext _ (fun k => k) Nat2N.id), map_id. apply seq_NoDup.
Qed.

Fixpoint same (a b : list N) :=
  match a, b with
  | [], [] => true
  | x :: a', y :: b' => if (x =? y)%N then same a' b' else false
  | _, _ => false
  end.

Lemma same_eq a : forall b, same a b = true -> a = b.
Proof.
  induction a as [| x a IH]; intros [| y b]; cbn; try easy.
  destruct (N.eqb_spec x y); [intros ->%IH; congruence | easy].
Qed.

Lemma sum_permuted {A} (f : A -> Z) l r : Permutation l r -> sum f l = sum f r.
Proof. induction 1; rewrite ?sum_cons; lia. Qed.

Lemma parted {A} (p : A -> bool) l : Permutation (filter p l ++ filter (fun x => negb (p x)) l) l.
Proof.
  induction l as [| x l IH]; cbn; [easy |].
  destruct (p x); cbn; [| rewrite <- Permutation_middle]; now constructor.
Qed.

Lemma filter_permuted {A} (p : A -> bool) l r : Permutation l r -> Permutation (filter p l) (filter p r).
Proof.
  induction 1 as [| x | x y | ]; cbn; try destruct (p x); try destruct (p y); eauto using Permutation.
Qed.
