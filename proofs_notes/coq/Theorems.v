(** If a checker accepts, the answer is correct for the system as given. *)
Require Import Strong Tight Weak Quotients.

Theorem strong_sound : sound strong check_strong.
Proof.
  intros sys c r (((Range & Blocks)%andb_prop & Answer)%andb_prop & Claims)%andb_prop.
  refine (answered_ok _ _ _ _ _ _ _ Range _ _ Answer).
  - intros R f s N. exact (strong_blocks_ok _ _ _ R Blocks f N s).
  - refine (justified_ok strong _ _ _ _ _ _ _ _ _ _ Claims).
    + eauto.
    + intros f B N. apply strong_tighten_ok, shaped_strong, N.
    + apply strong_constant_ok.
    + intros f covers earlier tokens IH _. now apply strong_step_ok.
Qed.

Theorem weak_sound : sound weak check_weak.
Proof.
  intros sys c r (((Range & Blocks)%andb_prop & Answer)%andb_prop & Claims)%andb_prop.
  refine (answered_ok _ _ _ _ _ _ _ Range _ _ Answer).
  - intros R f s _. exact (weak_blocks_ok _ _ _ R Blocks f s).
  - intros f _ p Q B. apply (weak_safe_ok _ _ (S (size (of_phi f)))); [| apply le_n]. intros d _.
    refine (justified_ok delayed _ _ _ _ _ _ _ _ _ _ Claims d).
    + intro. apply closure_ok.
    + intros e C _. apply weak_tighten_ok, shaped_chi.
    + intros e C s t _ Constant W. exact (weak_constant_ok _ C Constant e W s t).
    + apply weak_step_ok.
Qed.
