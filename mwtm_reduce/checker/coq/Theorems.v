(** Each claim of Statements.v holds for its construction, with no assumption. *)
Require Import Constructions Normalising Reductions Prices.

Theorem normal_form : normalises normalise.
Proof. exact normalise_normalises. Qed.

Theorem e3sat : decides_e3sat reduce_e3sat.
Proof. exact reduce_e3sat_decides. Qed.

Theorem maxsat : paper_identity reduce_paper.
Proof. exact reduce_paper_identity. Qed.

Theorem tight : tight_identity reduce_tight.
Proof. exact reduce_tight_identity. Qed.

Theorem tight_e3sat : tight_on_e3sat reduce_tight.
Proof. exact reduce_tight_on_e3sat. Qed.

Theorem gap : gap_carries_over.
Proof. exact gap_arithmetic. Qed.

Theorem prices : bounds price_bound.
Proof. exact price_bound_bounds. Qed.
