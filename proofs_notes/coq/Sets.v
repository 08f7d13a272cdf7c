(** Sets of states, silent steps and truth. *)
From Coq Require Export Lia.
Require Export Spec Checker.

(** Splits the hypotheses that a conjunction of tests has passed. *)
Ltac passed := repeat match goal with H : _ && _ = true |- _ => apply andb_prop in H; destruct H end.

Lemma unless a b : negb a || b = true -> a = true -> b = true.
Proof. intros H ->. exact H. Qed.

Lemma each {A} (test : A -> bool) l x : forallb test l = true -> In x l -> test x = true.
Proof. rewrite forallb_forall. auto. Qed.

Lemma mem_In p Q : mem p Q = true <-> In p Q.
Proof.
  unfold mem. rewrite existsb_exists. split.
  - intros (q & H & E). apply Nat.eqb_eq in E. congruence.
  - exists p. auto using Nat.eqb_refl.
Qed.

Lemma not_mem p Q : negb (mem p Q) = true <-> ~ In p Q.
Proof. rewrite negb_true_iff, <- not_true_iff_false, mem_In. tauto. Qed.

Lemma subset_In R Q r : subset R Q = true -> In r R -> In r Q.
Proof. intros H I. apply mem_In. exact (each _ _ _ H I). Qed.

Lemma inhabited_In {A} (l : list A) : inhabited l = true <-> exists x, In x l.
Proof. destruct l; simpl; split; eauto; [discriminate | intros (_ & [])]. Qed.

Lemma same_eq a b : same a b = true <-> a = b.
Proof. destruct a, b; simpl; rewrite ?Nat.eqb_eq; split; congruence. Qed.

Lemma all_steps_In sys p test a p' : all_steps sys p test = true -> In (p, a, p') sys -> test a p' = true.
Proof. intros H I. apply (unless _ _ (each _ _ _ H I)), Nat.eqb_refl. Qed.

Lemma leaves_iff Q a q b q' : leaves Q a (q, b, q') = true <-> b = a /\ In q Q.
Proof. unfold leaves. rewrite andb_true_iff, same_eq, mem_In. reflexivity. Qed.

Lemma after_In sys Q a q' : In q' (after sys Q a) <-> exists q, In q Q /\ In (q, a, q') sys.
Proof.
  unfold after. rewrite nodup_In, in_map_iff. split.
  - intros ([[q b] t] & <- & H). apply filter_In in H as (I & H). apply leaves_iff in H as (-> & H). eauto.
  - intros (q & H & I). exists (q, a, q'). rewrite filter_In, leaves_iff. auto.
Qed.

Lemma after_one sys p a p' : In p' (after sys [p] a) <-> In (p, a, p') sys.
Proof. rewrite after_In. simpl. split; [intros (q & [<- | []] & H) |]; eauto. Qed.

Lemma stable_iff sys p : stable sys p = true <-> sat sys (Neg (Obs Tau T)) p.
Proof.
  unfold stable. rewrite negb_true_iff, <- not_true_iff_false, inhabited_In. simpl.
  setoid_rewrite after_one. firstorder.
Qed.

Lemma silent_trans sys p q r : silent sys p q -> silent sys q r -> silent sys p r.
Proof. induction 1; eauto using silent. Qed.

Lemma silent_incl sys sys' p q : incl sys sys' -> silent sys p q -> silent sys' p q.
Proof. induction 2; eauto using silent. Qed.

Lemma close_sound fuel : forall sys Q r, In r (close fuel sys Q) -> exists q, In q Q /\ silent sys q r.
Proof.
  induction fuel; simpl; intros sys Q r H; [eauto using stay |].
  destruct (after sys Q Tau) as [| x next] eqn:E; [eauto using stay |].
  apply IHfuel in H as (q & I & S). apply (silent_incl _ sys) in S; [| apply incl_filter].
  apply (in_app_or (x :: next)) in I as [I | I]; [rewrite <- E in I; apply after_In in I as (q0 & ? & ?) |]; eauto using go.
Qed.

Lemma filter_shorter {A} (test : A -> bool) l :
  length (filter test l) <= length l /\ forall x, In x l -> test x = false -> length (filter test l) < length l.
Proof.
  induction l as [| y l (IH1 & IH2)]; simpl; [split; [lia | tauto] |].
  destruct (test y) eqn:E; simpl; (split; [lia |]); intros x [-> | I] F; try congruence; try lia.
  specialize (IH2 x I F). lia.
Qed.

Lemma close_complete fuel : forall sys Q, length sys <= fuel ->
  incl Q (close fuel sys Q) /\ forall p q, In (p, Tau, q) sys -> In p (close fuel sys Q) -> In q (close fuel sys Q).
Proof.
  induction fuel; simpl; intros sys Q Hn.
  - destruct sys; simpl in *; [split; [apply incl_refl | tauto] | lia].
  - pose proof (after_In sys Q Tau) as A. destruct (after sys Q Tau) as [| x next].
    + split; [apply incl_refl |]. intros p q I P. destruct (proj2 (A q)). eauto.
    + destruct (IHfuel (filter (fun t => negb (leaves Q Tau t)) sys) ((x :: next) ++ Q)) as (Sub & Closed).
      * destruct (proj1 (A x)) as (q & P & I); [now left |].
        apply Nat.lt_succ_r. eapply Nat.lt_le_trans; [| exact Hn].
        apply (proj2 (filter_shorter _ _) _ I), negb_false_iff, leaves_iff. auto.
      * split; [intros q I; apply Sub, in_or_app; auto |]. intros p q I P.
        destruct (leaves Q Tau (p, Tau, q)) eqn:E.
        -- apply leaves_iff in E as (_ & E). apply Sub, in_or_app. left. apply A. eauto.
        -- apply (Closed p); auto. apply filter_In. rewrite E. auto.
Qed.

Lemma closure_In sys Q r : In r (closure sys Q) <-> exists q, In q Q /\ silent sys q r.
Proof.
  unfold closure. rewrite nodup_In. split; [apply close_sound |].
  destruct (close_complete _ sys Q (le_n _)) as (Sub & Closed).
  intros (q & I & S). apply Sub in I. induction S; eauto.
Qed.

Lemma closure_one sys p r : In r (closure sys [p]) <-> silent sys p r.
Proof. rewrite closure_In. simpl. split; [intros (q & [<- | []] & H) |]; eauto. Qed.

Lemma sat_and sys fs p : sat sys (And fs) p <-> forall f, In f fs -> sat sys f p.
Proof. simpl. induction fs; simpl; [tauto |]. rewrite IHfs. firstorder congruence. Qed.

Fixpoint size (f : formula) : nat :=
  match f with Obs _ g | Neg g | Delay g | Soft g => S (size g) | And gs => S (list_sum (map size gs)) end.

Lemma size_and f fs : In f fs -> size f < size (And fs).
Proof. simpl. induction fs; simpl; [tauto |]. intros [-> | I]; [| apply IHfs in I]; lia. Qed.

Lemma by_size {A} (m : A -> nat) (P : A -> Prop) : (forall x, (forall y, m y < m x -> P y) -> P x) -> forall x, P x.
Proof. exact (induction_ltof1 A m P). Qed.

Definition roomy (sys : system) (U : list state) := forall p a q, In (p, a, q) sys -> In q U.

Lemma roomy_targets sys U : incl (map snd sys) U -> roomy sys U.
Proof. intros H p a q I. apply H, (in_map snd _ _ I). Qed.

Lemma silent_roomy sys U p q : roomy sys U -> silent sys p q -> In p U -> In q U.
Proof. induction 2; eauto. Qed.

Lemma truth_sat sys U : roomy sys U -> forall f p, In p U -> (In p (truth sys U f) <-> sat sys f p).
Proof.
  intros R f. induction f as [f IH] using (by_size size). intros p P.
  assert (Only : forall test, In p (filter test U) <-> test p = true) by (intro; rewrite filter_In; tauto).
  destruct f as [a g | g | gs | g | g]; cbn [truth]; rewrite Only; try specialize (IH g (le_n _)).
  - rewrite existsb_exists. setoid_rewrite after_one. setoid_rewrite mem_In.
    split; intros (q & I & H); exists q; (split; [| apply IH]); eauto.
  - rewrite not_mem, IH by auto. reflexivity.
  - rewrite sat_and, forallb_forall. split.
    + intros H g I. apply IH, mem_In, H, in_map; auto using size_and.
    + intros H S I. apply in_map_iff in I as (g & <- & I). apply mem_In, IH; auto using size_and.
  - rewrite existsb_exists. setoid_rewrite closure_one. setoid_rewrite mem_In.
    split; intros (q & I & H); exists q; (split; [| apply IH]); eauto using silent_roomy.
  - cbn [existsb sat]. rewrite orb_true_iff, existsb_exists, mem_In, IH by auto. apply or_iff_compat_l.
    setoid_rewrite after_one. setoid_rewrite mem_In.
    split; intros (q & I & H); exists q; (split; [| apply IH]); eauto.
Qed.

Lemma sat_dec sys f p : sat sys f p \/ ~ sat sys f p.
Proof.
  rewrite <- (truth_sat sys (p :: map snd sys)); [| apply roomy_targets, incl_tl, incl_refl | now left].
  destruct (in_dec Nat.eq_dec p (truth sys (p :: map snd sys) f)); auto.
Qed.

Lemma tells_ok L sys p Q f : tells L sys p Q f = true -> distinguishes L sys f p Q.
Proof.
  unfold tells. set (U := nodup _ _). intro H. passed.
  assert (I : forall q, p = q \/ In q Q \/ In q (map snd sys) -> In q U).
  { intros q I. apply nodup_In. simpl. rewrite in_app_iff. exact I. }
  assert (R : roomy sys U) by (apply roomy_targets; intro; auto).
  repeat split; [assumption | | intros q Hq]; rewrite <- (truth_sat sys U) by auto.
  - now apply mem_In.
  - apply not_mem. exact (each _ _ _ H1 Hq).
Qed.
