(** Facts about finite sums. *)
From Coq Require Export Lia.
Require Export Constructions.
Local Open Scope Z_scope.

Lemma sum_cons {A} (f : A -> Z) x l : sum f (x :: l) = f x + sum f l.
Proof. reflexivity. Qed.

Lemma sum_app {A} (f : A -> Z) l r : sum f (l ++ r) = sum f l + sum f r.
Proof. induction l; simpl; lia. Qed.

Lemma sum_map {A B} (f : B -> Z) (g : A -> B) l : sum f (map g l) = sum (fun x => f (g x)) l.
Proof. induction l; simpl; lia. Qed.

Lemma sum_le {A} (f g : A -> Z) l : (forall x, In x l -> f x <= g x) -> sum f l <= sum g l.
Proof. induction l; simpl; intros H; [lia | apply Z.add_le_mono; auto]. Qed.

Lemma sum_ext {A} (f g : A -> Z) l : (forall x, In x l -> f x = g x) -> sum f l = sum g l.
Proof. induction l; simpl; intros H; [lia | f_equal; auto]. Qed.

Lemma sum_const {A} c (l : list A) : sum (fun _ => c) l = c * Z.of_nat (length l).
Proof. induction l; cbn [length]; [simpl | rewrite sum_cons]; lia. Qed.

Lemma sum_add {A} (f g : A -> Z) l : sum (fun x => f x + g x) l = sum f l + sum g l.
Proof. induction l; simpl; lia. Qed.

Lemma sum_nonneg {A} (f : A -> Z) l : (forall x, In x l -> 0 <= f x) -> 0 <= sum f l.
Proof. intros H. apply sum_le in H. rewrite sum_const in H. lia. Qed.

Lemma sum_short_by {A} (f g : A -> Z) l y :
  (forall x, In x l -> f x <= g x) -> In y l -> sum f l + (g y - f y) <= sum g l.
Proof.
  intros H Hy. apply in_split in Hy as (p & q & ->). rewrite !sum_app, !sum_cons.
  assert (sum f p <= sum g p) by (apply sum_le; auto with datatypes).
  assert (sum f q <= sum g q) by (apply sum_le; auto with datatypes). lia.
Qed.

Lemma sum_term {A} (f : A -> Z) l y : (forall x, In x l -> 0 <= f x) -> In y l -> f y <= sum f l.
Proof. intros H Hy. pose proof (sum_short_by _ _ _ _ H Hy) as L. rewrite sum_const in L. lia. Qed.

Lemma sum_swap {A B} (f : A -> B -> Z) l r :
  sum (fun x => sum (f x) r) l = sum (fun y => sum (fun x => f x y) l) r.
Proof. induction l; simpl; [rewrite sum_const | rewrite sum_add, IHl]; reflexivity. Qed.

Lemma sum_shift f start n : sum f (seq start n) = sum (fun k => f (start + k)%nat) (seq 0 n).
Proof. induction n; [reflexivity |]. rewrite !seq_S, !sum_app, IHn. reflexivity. Qed.

Lemma sum_nth {A} (f : A -> Z) l d : sum (fun j => f (nth j l d)) (seq 0 (length l)) = sum f l.
Proof. induction l; simpl; [reflexivity |]. rewrite sum_shift. simpl. lia. Qed.
