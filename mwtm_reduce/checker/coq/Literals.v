(** Clauses as the proofs have them: x is 2x and its negation 2x + 1. Variable 0 is true. *)
Require Export Tries.
Local Open Scope N_scope.

Definition neg l := match l with 0 => 1 | 1 => 0 | Npos p~0 => Npos p~1 | Npos p~1 => Npos p~0 end.
(** An assignment gives each literal its value. *)
Definition proper (v : N -> bool) := v 0 = true /\ forall l, v (neg l) = negb (v l).
Definition sat (v : N -> bool) : list N -> bool := existsb v.

Lemma neg_neg l : neg (neg l) = l.
Proof. now destruct l as [| []]. Qed.

Lemma neg_other l : neg l <> l.
Proof. now destruct l as [| []]. Qed.

Lemma one_is_false v : proper v -> v 1 = false.
Proof. intros [T N]. specialize (N 0). now rewrite T in N. Qed.

Definition making l (v : N -> bool) k := if k =? l then true else if k =? neg l then false else v k.

Lemma making_proper l v : l <> 1 -> proper v -> proper (making l v).
Proof.
  intros L [T N]. unfold making. split.
  - now destruct l as [| []].
  - intros k. pose proof (neg_neg k). pose proof (neg_neg l). pose proof (neg_other l).
    destruct (N.eqb_spec (neg k) l), (N.eqb_spec (neg k) (neg l)), (N.eqb_spec k l), (N.eqb_spec k (neg l));
      (easy || congruence).
Qed.

(** * Unit propagation, under a set of literals that are supposed to be true *)
Definition supposed := trie unit.
Definition suppose l (t : supposed) : supposed := put l tt t.
Definition agrees (v : N -> bool) (t : supposed) := forall l, has_key l t = true -> v l = true.
Definition nothing_supposed := suppose 0 empty.

Lemma agrees_suppose v l t : v l = true -> agrees v t -> agrees v (suppose l t).
Proof.
  intros L A k. unfold suppose, has_key. rewrite get_put. destruct (N.eqb_spec k l) as [-> |]; [easy | apply A].
Qed.

Lemma agrees_nothing v : proper v -> agrees v nothing_supposed.
Proof. intros [T _]. apply agrees_suppose; [exact T |]. intros l. unfold has_key. now rewrite get_empty. Qed.

(** Of the literals that are neither false nor [ignored]: the only one, or 1 if there is none. *)
Fixpoint only_literal (t : supposed) ignored found c :=
  match c with
  | [] => Some found
  | l :: more =>
      if has_key (neg l) t then only_literal t ignored found more else
      if (l =? ignored) || (l =? found) then only_literal t ignored found more else
      if found =? 1 then only_literal t ignored l more else None
  end.

Lemma only_literal_true v t ignored l c : proper v -> agrees v t -> forall found,
  only_literal t ignored found c = Some l -> v found || sat v c = true -> v ignored || v l = true.
Proof.
  intros P A. pose proof (one_is_false _ P) as One.
  induction c as [| k c IH]; intros found; cbn [only_literal sat existsb].
  - intros [= ->]. now destruct (v l), (v ignored).
  - fold (sat v c). destruct (has_key (neg k) t) eqn:F.
    { apply A in F. rewrite (proj2 P), negb_true_iff in F. rewrite F. apply IH. }
    destruct (N.eqb_spec k ignored) as [-> |]; [destruct (v ignored); [easy | apply IH] |].
    destruct (N.eqb_spec k found) as [-> |]; [rewrite orb_assoc, orb_diag; apply IH |].
    destruct (N.eqb_spec found 1) as [-> |]; [rewrite One; apply IH | easy].
Qed.

Lemma forced v t l c : proper v -> agrees v t -> only_literal t 1 1 c = Some l -> sat v c = true -> v l = true.
Proof.
  intros P A O S. apply (only_literal_true v) in O; auto; [now rewrite one_is_false in O | rewrite S; apply orb_true_r].
Qed.

(** * From the formulas of Statements.v *)
Definition code (l : Z) := 2 * N.max 1 (Z.abs_N l) + if (0 <? l)%Z then 0 else 1.
Definition extends (v : N -> bool) (a : nat -> bool) := forall x, v (2 * N.of_nat (S x)) = a x.

Lemma neg_even x : neg (2 * x) = 2 * x + 1.
Proof. now destruct x. Qed.

Lemma sat_holds v a c : proper v -> extends v a -> sat v (map code c) = holds a (clause_of c).
Proof.
  intros [_ N] E. induction c as [| l c IH]; [easy |]. cbn [map sat existsb holds clause_of fst snd].
  f_equal; [| exact IH]. rewrite <- E. unfold code.
  replace (N.of_nat (S (Z.abs_nat l - 1))) with (N.max 1 (Z.abs_N l)) by lia.
  destruct (0 <? l)%Z; [rewrite N.add_0_r | rewrite <- neg_even, N]; now destruct (v _).
Qed.

Definition by_variable (value : positive -> bool) l :=
  match l with 0 => true | 1 => false | Npos x~0 => value x | Npos x~1 => negb (value x) end.

Lemma by_variable_proper value : proper (by_variable value).
Proof. split; [easy |]. intros [| []]; cbn; now rewrite ?negb_involutive. Qed.

Lemma some_extension a : exists v, proper v /\ extends v a.
Proof.
  exists (by_variable (fun x => a (Pos.to_nat x - 1)%nat)). split; [apply by_variable_proper |].
  intros x. cbn. f_equal. lia.
Qed.

(** * Weighted clauses. A hard one has no weight. *)
Definition weighted := (list N * option N)%type.
Definition coded (f : list (list Z * option N)) : list weighted := map (fun c => (map code (fst c), snd c)) f.
Definition loss v (c : weighted) := if sat v (fst c) then 0%Z else Z.of_N (or_else (snd c) 0).
Definition keeps_all v (f : list weighted) := forall c, In (c, None) f -> sat v c = true.

Lemma loss_nonneg v c : (0 <= loss v c)%Z.
Proof. unfold loss. destruct (sat v (fst c)); lia. Qed.

Lemma loss_cost v a f : proper v -> extends v a -> sum (loss v) (coded f) = cost a (wcnf_of f).
Proof.
  intros P E. unfold coded, cost, wcnf_of. rewrite !sum_map. apply sum_ext. intros [c w] _.
  unfold loss. cbn [fst snd]. rewrite (sat_holds v a) by assumption. now destruct w.
Qed.

Lemma keeps_keeps_all v a f : proper v -> extends v a -> keeps a (wcnf_of f) -> keeps_all v (coded f).
Proof.
  intros P E K c ([given w] & [= <- ->] & I)%in_map_iff. rewrite (sat_holds v a) by assumption.
  apply (K (clause_of given, None)); [| easy]. apply in_map_iff. now exists (given, None).
Qed.

Definition proves_cost f bound := forall v, proper v -> keeps_all v f -> (bound <= sum (loss v) f)%Z.

Lemma proves_cost_sound f bound : proves_cost (coded f) bound -> costs_at_least (wcnf_of f) bound.
Proof.
  intros H a K. destruct (some_extension a) as (v & P & E). rewrite <- (loss_cost v) by assumption.
  eauto using keeps_keeps_all.
Qed.

(** * An assignment, given as its true variables *)
Definition model_of (true_ones : list N) :=
  let t := of_pairs (map (fun x => (x, tt)) true_ones) in by_variable (fun x => has_key (Npos x) t).

Lemma model_extends true_ones : exists a, extends (model_of true_ones) a.
Proof. now exists (fun x => model_of true_ones (2 * N.of_nat (S x))). Qed.

Theorem model_satisfies f true_ones :
  (let v := model_of true_ones in forallb (fun c => sat v (map code c)) f) = true -> satisfiable (cnf_of f).
Proof.
  cbn zeta. rewrite forallb_forall. intros H. destruct (model_extends true_ones) as (a & E).
  exists a. intros c (given & <- & I%H)%in_map_iff. now rewrite <- (sat_holds _ _ _ (by_variable_proper _) E).
Qed.

Definition cost_of_model f true_ones := let v := model_of true_ones in
  if forallb (fun c : weighted => if snd c then true else sat v (fst c)) (coded f) then Some (sum (loss v) (coded f)) else None.

Theorem model_costs f true_ones c : cost_of_model f true_ones = Some c -> costs (wcnf_of f) c.
Proof.
  unfold cost_of_model. destruct (forallb _ _) eqn:H; [intros [= <-] | easy]. rewrite forallb_forall in H.
  destruct (model_extends true_ones) as (a & E). exists a. split.
  - intros c ([given [w |]] & <- & I)%in_map_iff; [easy |]. intros _. cbn [fst].
    rewrite <- (sat_holds _ _ _ (by_variable_proper _) E). apply (H (map code given, None)), in_map_iff.
    now exists (given, None).
  - symmetry. apply loss_cost; [apply by_variable_proper | exact E].
Qed.
