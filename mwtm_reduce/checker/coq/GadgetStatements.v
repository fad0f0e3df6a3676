(** What is claimed of a gadget, for instances of all sizes. GadgetCheck.v proves it. *)
From Coq Require Export Bool List Arith ZArith.
Export ListNotations.

(** An assignment gives each variable a value. A constraint applies a test to some terms. *)
Inductive term := Var (v : nat) | Const (k : nat) | Not (t : term).
Fixpoint value (x : nat -> nat) t :=
  match t with Var v => x v | Const k => k | Not t => 1 - value x t end.
Record constraint := C { weight : Z; test : list nat -> bool; terms : list term }.
Definition holds x c := test c (map (value x) (terms c)).
Definition solves x cs := forallb (holds x) cs.
Fixpoint score x cs : Z :=
  match cs with [] => 0 | c :: rest => (if holds x c then weight c else 0) + score x rest end.

Definition times (k : nat) l := count_occ Nat.eq_dec l k.
Definition Or l := 0 <? times 1 l.                Definition And l := times 0 l =? 0.
Definition Odd l := Nat.odd (times 1 l).          Definition Even l := Nat.even (times 1 l).
Definition One l := times 1 l =? 1.               Definition Neq l := forallb (fun k => times k l =? 1) l.
Definition Eq l := times (hd 0 l) l =? length l.  Definition Nae l := negb (Eq l).
Definition Among rows l := if in_dec (list_eq_dec Nat.eq_dec) l rows then true else false.

(** A gadget's primary variables come first, and then its fresh ones. *)
Record gadget :=
  { values : nat; primary : nat; fresh : nat; source : list constraint; body : list constraint }.
Definition assignment g (x : nat -> nat) := forall v, x v < values g.

(** An instance on n variables is a list of uses of the source. A use has a term for each primary
    variable. Those may be negated, constant or repeated. *)
Fixpoint fits g n t := match t with Var v => v <? n | Const k => k <? values g | Not t => fits g n t end.
Definition instance g n (uses : list (list term)) := forall use t, In use uses -> In t use -> fits g n t = true.
Definition meets g x use := solves (fun v => value x (nth v use (Const 0))) (source g).
Definition met g x uses := Z.of_nat (length (filter (meets g x) uses)).

(** The reduction: a copy of the body for each use, with fresh variables of its own from n on. *)
Fixpoint put (f : nat -> term) t := match t with Var v => f v | Const k => Const k | Not t => Not (put f t) end.
Definition place g n use v := if v <? primary g then nth v use (Const 0) else Var (n + (v - primary g)).
Definition copy g n use := map (fun c => C (weight c) (test c) (map (put (place g n use)) (terms c))) (body g).
Fixpoint reduce g n uses :=
  match uses with [] => [] | use :: rest => copy g n use ++ reduce g (n + fresh g) rest end.
Definition agree n (x y : nat -> nat) := forall v, v < n -> x v = y v.

(** With m uses, an assignment that meets k of them scores at most s m + (c - s) k, and extends to
    one that scores at least least m + (c - least) k. So if least = s, each optimum gives the other. *)
Definition relates_scores g (c s least : Z) := forall n uses x, instance g n uses -> assignment g x ->
  let m := Z.of_nat (length uses) in
  (score x (reduce g n uses) <= s * m + (c - s) * met g x uses)%Z /\
  exists y, assignment g y /\ agree n x y /\
    (least * m + (c - least) * met g x uses <= score y (reduce g n uses))%Z.
Definition keeps_answer g (c : Z) := forall n uses, instance g n uses ->
  (exists x, assignment g x /\ forallb (meets g x) uses = true) <->
  (exists y, assignment g y /\ (c * Z.of_nat (length uses) <= score y (reduce g n uses))%Z).
Definition reduces g c s least := (s < c)%Z /\ relates_scores g c s least /\ keeps_answer g c.

(** An assignment meets every use just if it extends to one in which every constraint holds. *)
Definition keeps_solutions g := forall n uses x, instance g n uses -> assignment g x ->
  forallb (meets g x) uses = true <->
  exists y, assignment g y /\ agree n x y /\ solves y (reduce g n uses) = true.
(** And it does so in one way, so the two instances have equally many solutions. *)
Definition extends_once g := forall n uses x y, instance g n uses -> assignment g x -> assignment g y ->
  solves x (reduce g n uses) = true -> solves y (reduce g n uses) = true ->
  agree n x y -> agree (n + fresh g * length uses) x y.
