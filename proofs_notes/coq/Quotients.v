(** A block map that passes its check preserves the formulas of its spectrum. *)
Require Export Sets.

Lemma image_In block steps b a c :
  In (b, a, c) (image block steps) <-> exists s t, In (s, a, t) steps /\ block s = b /\ block t = c.
Proof.
  unfold image. rewrite nodup_In, in_map_iff. split.
  - intros ([[s a'] t] & [= <- <- <-] & I). eauto.
  - intros (s & t & I & <- & <-). now exists (s, a, t).
Qed.

Lemma offers_ok sys block R a c :
  offers sys block R a c = true -> exists s t, In s R /\ In (s, a, t) sys /\ block t = c.
Proof. intros (t & (s & ? & ?)%after_In & ?%Nat.eqb_eq)%existsb_exists. eauto. Qed.

Section Preserved.
  Context (sys quotient : system) (states : list state) (block : state -> state).
  Definition preserved f := forall s, In s states -> sat sys f s <-> sat quotient f (block s).

  Lemma preserved_neg f : preserved f -> preserved (Neg f).
  Proof. intros H s I. simpl. now rewrite (H s I). Qed.

  Lemma preserved_and fs : (forall f, In f fs -> preserved f) -> preserved (And fs).
  Proof. intros H s I. rewrite !sat_and. split; intros All f J; apply (H f J s I); auto. Qed.
End Preserved.

Theorem strong_blocks_ok sys states block : roomy sys states -> strong_blocks sys states block = true ->
  forall f, normal f = true -> preserved sys (image block sys) states block f.
Proof.
  intros R H f. induction f as [f IH] using (by_size size). intro N.
  destruct f as [a g | g | gs | |]; try discriminate.
  - specialize (IH g (le_n _) N). intros s I. split.
    + intros (t & J & P). exists (block t). rewrite image_In, <- (IH t); eauto 6.
    + intros (c & J & P). apply (all_steps_In _ _ _ _ _ (each _ _ _ H I)), offers_ok in J as (? & t & [<- | []] & J & <-).
      exists t. rewrite (IH t); eauto.
  - apply preserved_neg, IH; [apply le_n | now destruct g].
  - apply andb_prop in N as (_ & N). apply preserved_and. eauto using size_and, each.
Qed.

Section Weak.
  Context (sys : system) (states : list state) (block : state -> state).
  Hypothesis R : roomy sys states.
  Hypothesis Checked : weak_blocks sys states block = true.
  Notation quotient := (weak_quotient sys states block).
  Notation kept := (preserved sys quotient states block).
  Notation calm := (Neg (Obs Tau T)).

  (** Silent steps lead from [s] to [s'] in the same block. *)
  Definition nearby s s' := silent sys s s' /\ block s' = block s.

  Lemma inert_iff s a t : inert block (s, a, t) = true <-> a = Tau /\ block s = block t.
  Proof. unfold inert. rewrite andb_true_iff, same_eq, Nat.eqb_eq. reflexivity. Qed.

  Lemma inert_nearby s s' : In s' (closure (filter (inert block) sys) [s]) -> nearby s s'.
  Proof.
    intro S. apply closure_one in S. unfold nearby. induction S as [| s t r I _ (? & ?)]; [auto using stay |].
    apply filter_In in I as (I & (_ & E)%inert_iff). split; [eauto using go | congruence].
  Qed.

  Lemma step_down s a t : In (s, a, t) sys -> a = Tau /\ block s = block t \/ In (block s, a, block t) quotient.
  Proof.
    intro I. destruct (inert block (s, a, t)) eqn:E; [left; now apply inert_iff | right].
    apply in_or_app. left. apply image_In. exists s, t. rewrite filter_In, E. auto.
  Qed.

  Lemma step_up s a c : In s states -> In (block s, a, c) quotient ->
    a = Tau /\ c = block s /\ ~ In c (settled sys states block) \/
    exists s' t, nearby s s' /\ In (s', a, t) sys /\ block t = c.
  Proof.
    intros I [J | (b & [= -> <- <-] & (_ & N%not_mem)%filter_In)%in_map_iff]%in_app_or; [right | auto].
    destruct (andb_prop _ _ (each _ _ _ Checked I)) as (H & _).
    apply (all_steps_In _ _ _ _ _ H), offers_ok in J as (s' & t & ?%inert_nearby & ? & ?). eauto.
  Qed.

  Lemma silent_down s t : silent sys s t -> silent quotient (block s) (block t).
  Proof. induction 1 as [| s u t I _ IH]; [apply stay |]. apply step_down in I as [(_ & ->) | I]; eauto using go. Qed.

  Lemma silent_up b c : silent quotient b c -> forall s, In s states -> block s = b -> exists t, silent sys s t /\ block t = c.
  Proof.
    induction 1 as [| b b' c J _ IH]; intros s I <-; [eauto using stay |].
    apply step_up in J as [(_ & -> & _) | (s' & u & (S & _) & J & E)]; auto.
    destruct (IH u (R _ _ _ J) E) as (t & ? & ?). eauto using silent_trans, go.
  Qed.

  (** Preserved, except that a state may have to move inside its block first. *)
  Definition nearly f := forall s, In s states ->
    (sat sys f s -> sat quotient f (block s)) /\ (sat quotient f (block s) -> exists s', nearby s s' /\ sat sys f s').

  Lemma here s : nearby s s.
  Proof. split; [apply stay | reflexivity]. Qed.

  Lemma kept_nearly f : kept f -> nearly f.
  Proof. intros H s I. rewrite <- (H s I). eauto using here. Qed.

  Lemma nearly_delay f : nearly f -> kept (Delay f).
  Proof.
    intros H s I. split.
    - intros (t & S & P). exists (block t). split; [now apply silent_down | apply H; eauto using silent_roomy].
    - intros (c & S & P). destruct (silent_up _ _ S s I eq_refl) as (t & S' & <-).
      apply H in P as (u & (? & _) & ?); simpl; eauto using silent_roomy, silent_trans.
  Qed.

  Lemma nearly_soft a f : kept f -> nearly (soft a f).
  Proof.
    intros H s I.
    assert (Soft : forall sys s, sat sys (soft a f) s <-> a = Tau /\ sat sys f s \/ sat sys (Obs a f) s).
    { destruct a; simpl; intuition discriminate. }
    setoid_rewrite Soft. split.
    - intros [(-> & P) | (t & J & P)]; apply H in P; eauto.
      apply step_down in J as [(-> & ->) | J]; simpl; eauto.
    - intros [(-> & P) | (c & J & P)]; [apply H in P; eauto using here |].
      apply step_up in J as [(-> & -> & _) | (s' & t & N & J & <-)]; [| | exact I]; apply H in P; simpl; eauto 6 using here.
  Qed.

  Lemma nearly_calm : nearly calm.
  Proof.
    intros s I. split.
    - intros St (c & J & _). apply step_up in J as [(_ & -> & N) | (s' & t & (S & _) & J & _)]; [| | exact I].
      + apply N, in_map, filter_In. split; [exact I | now apply stable_iff].
      + apply St. destruct S; simpl; eauto.
    - intro St. destruct (andb_prop _ _ (each _ _ _ Checked I)) as (_ & H).
      destruct (mem (block s) (settled sys states block)) eqn:E.
      + apply existsb_exists in H as (s' & ?%inert_nearby & ?%stable_iff). eauto.
      + destruct St. exists (block s). split; [| exact Logic.I]. apply in_or_app. right.
        apply (in_map (fun b => (b, Tau, b))), filter_In. rewrite nodup_In, E. auto using in_map.
  Qed.

  Lemma nearly_and f fs : nearly f -> kept (And fs) -> nearly (And (f :: fs)).
  Proof.
    intros H K s I. split; intros (P & Ps).
    - split; [now apply H | now apply K].
    - apply H in P as (s' & (S & E) & P); [| exact I]. exists s'. repeat split; auto.
      apply K; [eauto using silent_roomy | now rewrite E].
  Qed.

  Section Smaller.
    Context (n : nat) (IH : forall c, size (of_chi c) < n -> nearly (of_chi c)).

    Lemma kept_psis cs : size (And (map of_psi cs)) <= n -> kept (And (map of_psi cs)).
    Proof.
      intro S. apply preserved_and. intros f I. pose proof (size_and _ _ I) as L.
      apply in_map_iff in I as ([c | c] & <- & _); [| apply preserved_neg]; apply nearly_delay, IH; simpl in *; lia.
    Qed.

    Lemma kept_phi f : size (of_phi f) <= n -> kept (of_phi f).
    Proof. destruct f as [| c | cs]; intro S; [now intros s _ | apply nearly_delay, IH, S | apply kept_psis, S]. Qed.
  End Smaller.

  Theorem weak_blocks_ok f : kept (of_phi f).
  Proof.
    apply (kept_phi (size (of_phi f))); [| apply le_n]. intros c _.
    induction c as [c IH] using (by_size (fun c => size (of_chi c))). destruct c as [| a g | cs | cs | a g cs].
    - apply kept_nearly. now intros s _.
    - apply (nearly_soft (Visible a)), (kept_phi _ IH). simpl. lia.
    - apply kept_nearly, (kept_psis _ IH), le_n.
    - apply nearly_and; [apply nearly_calm | apply (kept_psis _ IH); simpl; lia].
    - apply nearly_and; [apply nearly_soft, (kept_phi _ IH) | apply (kept_psis _ IH)]; destruct a; simpl; lia.
  Qed.
End Weak.
