(** The weak rule is sound. *)
Require Export Claims Tight.

(** Claims speak of the formulas that start with a delay. *)
Definition delayed := {| counts := fun _ => true; meaning := fun c => Delay (of_chi c); price := chi_price |}.

Lemma sat_psis sys cs p : sat sys (And (map of_psi cs)) p <-> forall c, In c cs -> sat sys (of_psi c) p.
Proof.
  rewrite sat_and. split; [auto using in_map |]. intros H f (c & <- & I)%in_map_iff. auto.
Qed.

Lemma size_psi c cs : In c cs -> size (of_psi c) < size (And (map of_psi cs)).
Proof. auto using size_and, in_map. Qed.

Lemma within_unbumped v B i : within (bump i v) B -> within v B.
Proof. now intros (W & _)%within_join. Qed.

(** * Budgets without depth and without the test of stability *)

Lemma weak_constant_ok sys B : weak_constant B = true ->
  forall c, within (chi_price c) B -> forall p q, sat sys (Delay (of_chi c)) p -> sat sys (Delay (of_chi c)) q.
Proof.
  intros (Depth & Test)%negb_true_iff%orb_false_iff c.
  induction c as [c IH] using (by_size (fun c => size (of_chi c))). intros W p q (p' & _ & P).
  exists q. split; [apply stay |]. destruct c as [| a f | cs | cs | a f cs]; cbn [chi_price of_chi] in *.
  - exact I.
  - apply within_bump in W as (A & _). congruence.
  - rewrite sat_psis in *. intros c I. specialize (P c I). pose proof (size_psi c cs I) as S.
    apply within_unbumped in W. apply (within_sup _ _ _ c) in W; [| exact I].
    destruct c as [c | c]; [| apply within_unbumped in W; intro Hq; apply P; clear P; rename Hq into P];
      apply within_join in W as (W & _); refine (IH c _ W _ _ P); cbn [of_psi size] in *; lia.
  - pose proof (within_unbumped _ _ _ W) as ((_ & N%within_only)%within_join & _)%within_join.
    apply within_bump in W as (A & _). rewrite A, N in Test. discriminate.
  - apply within_unbumped, within_unbumped, within_join in W as (_ & ((A & _)%within_bump & _)%within_join). congruence.
Qed.

Lemma second_greatest_ok {A} (m : A -> nat) x y l :
  In x l -> In y l -> x = y \/ min (m x) (m y) <= second_greatest (map m l).
Proof.
  induction l as [| z l IH]; simpl; [tauto |]. intros [-> | X] [-> | Y]; auto.
  - apply (in_map m), le_list_max in Y. right. lia.
  - apply (in_map m), le_list_max in X. right. lia.
  - destruct (IH X Y); [auto | right; lia].
Qed.

Lemma combine_map {A C} (f : A -> C) l : combine l (map f l) = map (fun x => (x, f x)) l.
Proof. induction l; simpl; congruence. Qed.

Section Rule.
  Context (sys : system) (covers : cover) (n : nat).
  Hypothesis IH : forall c, size (Delay (of_chi c)) < n -> disarms delayed sys covers c.

  Lemma survives_ok c p q P B : survives covers p P B q = true -> size (of_psi c) < n ->
    within (psi_price c) match c with Positive _ => P | Negative _ => B end ->
    sat sys (of_psi c) p -> sat sys (of_psi c) q.
  Proof.
    intros (Pos & Neg)%andb_prop S W H. destruct c as [c | c]; cbn [psi_price] in W.
    - apply within_noted in W. now destruct (IH c S eq_refl _ _ _ Pos W H) as (? & [<- | []] & ?).
    - apply within_bump in W as (A & W%within_noted). intro Hq. apply H. apply Nat.lt_succ_l in S.
      now destruct (IH c S eq_refl _ _ _ (unless _ _ Neg A) W Hq) as (? & [<- | []] & ?).
  Qed.

  Lemma survives_all cs p q B : survives covers p B B q = true -> size (And (map of_psi cs)) <= n ->
    within (sup (map psi_price cs)) B -> sat sys (And (map of_psi cs)) p -> sat sys (And (map of_psi cs)) q.
  Proof.
    rewrite !sat_psis. intros H S W P c I. pose proof (size_psi c cs I).
    apply (survives_ok c p q B B); [exact H | lia | | auto]. pose proof (within_sup _ _ _ _ W I). now destruct c.
  Qed.

  Lemma weak_safe_ok f p Q B : size (of_phi f) < n -> weak_safe covers p Q B = true -> within (phi_price f) B ->
    sat sys (of_phi f) p -> exists q, In q Q /\ sat sys (of_phi f) q.
  Proof.
    intros S (((q & I)%inhabited_In & C)%andb_prop & H)%andb_prop W%(weak_tighten_ok _ _ (shaped_phi f)) P.
    destruct f as [| c | cs].
    - eauto.
    - exact (IH c S eq_refl _ _ _ C W P).
    - cbn [phi_price] in W. apply within_bump in W as (A & (A' & W)%within_bump). rewrite A, A' in H.
      apply existsb_exists in H as (r & J & H). exists r. split; [exact J |].
      exact (survives_all cs _ _ _ H (Nat.lt_le_incl _ _ S) W P).
  Qed.

  (** A survivor of conjuncts also keeps the formula under a branching conjunction's observation. *)
  Lemma survives_phi f p q B : survives covers p B B q = true -> size (of_phi f) < n ->
    within (noted POSITIVE (phi_price f)) B -> sat sys (of_phi f) p -> sat sys (of_phi f) q.
  Proof.
    intros H S W. destruct f as [| c | cs]; [auto | exact (survives_ok (Positive c) _ _ _ _ H S W) |].
    apply within_join in W as (W%within_unbumped%within_unbumped & _).
    exact (survives_all cs _ _ _ H (Nat.lt_le_incl _ _ S) W).
  Qed.

  Context (p : state) (closed : list state) (B : budget).
  Notation kept c := (exists q, In q closed /\ sat sys (of_chi c) q).

  Lemma survivors_ok R P C : survivors covers p closed R P C = true ->
    (exists r, In r R) /\ forall r, In r R -> In r closed /\ survives covers p P C r = true.
  Proof. intros ((?%inhabited_In & ?)%andb_prop & ?)%andb_prop. eauto using each, subset_In. Qed.

  Lemma observation_ok a f : against_observations sys covers p closed B = true ->
    size (of_chi (Observe a f)) <= n -> within (chi_price (Observe a f)) B ->
    sat sys (of_chi (Observe a f)) p -> kept (Observe a f).
  Proof.
    intros H S (A & W)%within_bump (p' & I & P). apply (all_steps_In _ _ _ _ _ (unless _ _ H A)) in I.
    destruct (weak_safe_ok f _ _ _ S I W P) as (q' & (q & ? & ?)%after_In & ?). simpl. eauto.
  Qed.

  Lemma unstable_ok R cs : against_unstable covers p closed B R = true ->
    size (of_chi (Unstable cs)) <= n -> within (chi_price (Unstable cs)) B ->
    sat sys (of_chi (Unstable cs)) p -> kept (Unstable cs).
  Proof.
    intros H S (A & W)%within_bump P. apply (unless _ _ H), survivors_ok in A as ((r & I) & All).
    apply All in I as (I & V). exists r. split; [exact I | exact (survives_all cs _ _ _ V S W P)].
  Qed.

  Lemma stable_ok R cs : against_stable sys covers p closed B R = true ->
    size (of_chi (Stable cs)) <= n -> within (chi_price (Stable cs)) B ->
    sat sys (of_chi (Stable cs)) p -> kept (Stable cs).
  Proof.
    intros H S (A & ((W & N%within_only)%within_join & Second%within_only)%within_join)%within_bump (St & P).
    rewrite combine_map, map_map in Second. set (depth := fun c => positive_depth (c, psi_price c)).
    change (allows (pay STABLE B) SECONDARY (second_greatest (map depth cs)) = true) in Second.
    apply stable_iff in St. unfold against_stable in H. rewrite St, A, N in H.
    apply andb_prop in H as ((((r0 & I0) & All)%survivors_ok & Stables)%andb_prop & C).
    set (B' := pay STABLE B) in *. pose proof (proj1 (sat_psis sys cs p) P) as Each.
    assert (Small : forall c, In c cs -> size (of_psi c) < n).
    { intros c I%size_psi. simpl in S, I. lia. }
    assert (Shallow : forall r c, In r R -> In c cs -> allows B' SECONDARY (depth c) = true -> sat sys (of_psi c) r).
    { intros r c (_ & V)%All I D. apply (survives_ok c _ _ _ _ V); auto.
      pose proof (within_sup _ _ _ _ W I). destruct c; [apply within_cap |]; assumption. }
    enough (exists r, In r R /\ forall c, In c cs -> sat sys (of_psi c) r) as (r & I & Hr).
    { exists r. split; [now apply All |]. split; [apply stable_iff, (each _ _ _ Stables I) | now apply sat_psis]. }
    destruct (forallb (fun c => allows B' SECONDARY (depth c)) cs) eqn:E.
    - exists r0. split; [exact I0 |]. intros c I. exact (Shallow r0 c I0 I (each _ _ _ E I)).
    - (* One conjunct is deeper than the secondary bound, so no other is. *)
      apply forallb_false in E as (d & J & D).
      assert (Deep : ~ depth d <= second_greatest (map depth cs)).
      { intro L. apply allows_iff in Second. rewrite (proj2 (allows_iff _ _ _) (at_most_le _ _ _ Second L)) in D. easy. }
      destruct d as [d | d]; [| destruct Deep; apply Nat.le_0_l].
      destruct (IH d (Small _ J) eq_refl _ _ _ C (within_noted _ _ _ (within_sup _ _ _ _ W J)) (Each _ J)) as (r & I & Hr).
      exists r. split; [exact I |]. intros c K. destruct (second_greatest_ok depth _ _ _ K J) as [-> | L]; [exact Hr |].
      apply Shallow; auto. rewrite allows_iff in *. apply (at_most_le _ _ _ Second). lia.
  Qed.

  Lemma branching_ok U R a f cs :
    against_unstable covers p closed B U = true -> against_branching sys covers p closed B R = true ->
    size (of_chi (Branching a f cs)) <= n -> within (chi_price (Branching a f cs)) B ->
    sat sys (of_chi (Branching a f cs)) p -> kept (Branching a f cs).
  Proof.
    intros HU HR S W (Head & P). cbn [chi_price] in W.
    assert (Sf : size (of_phi f) < n) by (destruct a; simpl in S; lia).
    assert (Scs : size (And (map of_psi cs)) <= n) by (simpl in *; lia).
    assert (Stays : a = Tau -> sat sys (of_phi f) p -> kept (Branching a f cs)).
    { intros -> Hf. apply within_unbumped, within_bump in W as (A & (W & Wf)%within_join).
      apply (unless _ _ HU), survivors_ok in A as ((u & I) & All). apply All in I as (I & V).
      exists u. split; [exact I |]. split; [left | exact (survives_all cs _ _ _ V Scs W P)].
      apply (survives_phi f _ _ _ V Sf); [| exact Hf]. apply (within_below _ _ _ Wf).
      intro i. unfold noted, bump. rewrite !get_join, !get_only. destruct (i =? 5); lia. }
    assert (Cases : a = Tau /\ sat sys (of_phi f) p \/ exists p', In (p, a, p') sys /\ sat sys (of_phi f) p').
    { destruct a; simpl in Head; tauto. }
    destruct Cases as [(? & ?) | (p' & I & Hf)]; [auto |].
    apply within_bump in W as (A1 & (A2 & (W & (A3 & Wf)%within_noted%within_bump)%within_join)%within_bump).
    unfold against_branching in HR. rewrite A1, A2, A3 in HR.
    apply (all_steps_In _ _ _ _ _ HR), orb_prop in I as [(E%same_eq & ->%Nat.eqb_eq)%andb_prop | I]; [auto |].
    apply andb_prop in I as ((_ & All)%survivors_ok & Safe).
    enough (exists r, In r R /\ sat sys (soft a (of_phi f)) r) as (r & (I & V)%All & Hr).
    { exists r. split; [exact I |]. split; [exact Hr | exact (survives_all cs _ _ _ V Scs W P)]. }
    destruct (weak_safe_ok f _ _ _ Sf Safe Wf Hf) as (q & [(r & ? & ?)%after_In | J]%in_app_or & ?).
    - exists r. destruct a; simpl; eauto.
    - exists q. destruct a; simpl in *; tauto.
  Qed.
End Rule.

Lemma closure_ok sys f Q r : In r (closure sys Q) -> sat sys (Delay f) r -> exists q, In q Q /\ sat sys (Delay f) q.
Proof. intros (q & I & S)%closure_In (r' & S' & H). simpl. eauto 6 using silent_trans. Qed.

Lemma first_real_step sys p r : silent sys p r -> r = p \/ exists p', In (p, Tau, p') sys /\ p' <> p /\ silent sys p' r.
Proof. induction 1 as [| p p' r I S IH]; [auto |]. destruct (Nat.eq_dec p' p); [subst; exact IH | eauto]. Qed.

Theorem weak_step_ok sys c covers earlier sets :
  (forall d, size (Delay (of_chi d)) < size (Delay (of_chi c)) -> disarms delayed sys covers d) ->
  disarms delayed sys earlier c -> disarms delayed sys (weak_step sys covers earlier sets) c.
Proof.
  intros IH Earlier _ p Q B H W (r & S & P).
  apply andb_prop in H as (((((Some & Silent)%andb_prop & HO)%andb_prop & HU)%andb_prop & HS)%andb_prop & HB).
  apply first_real_step in S as [-> | (p' & I & D%Nat.eqb_neq & S)].
  - enough (exists q, In q (closure sys Q) /\ sat sys (of_chi c) q) as (q & I & Hq).
    { apply (closure_ok sys _ Q q I). simpl. eauto using stay. }
    pose proof (Nat.le_succ_diag_r (size (of_chi c))) as Sz. destruct c.
    + apply inhabited_In in Some as (q & I). exists q. split; [apply closure_In; eauto using stay | exact Logic.I].
    + exact (observation_ok sys covers _ IH _ _ _ _ _ HO Sz W P).
    + exact (unstable_ok sys covers _ IH _ _ _ _ _ HU Sz W P).
    + exact (stable_ok sys covers _ IH _ _ _ _ _ HS Sz W P).
    + exact (branching_ok sys covers _ IH _ _ _ _ _ _ _ _ HU HB Sz W P).
  - apply (all_steps_In _ _ _ _ _ Silent) in I. cbn in I. rewrite D in I.
    apply (Earlier eq_refl _ _ _ I W). simpl. eauto.
Qed.
