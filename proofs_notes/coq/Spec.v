(** What is proved. The other files need not be read to know what the two theorems say.

    Strong: Bisping, Jansen and Nestmann, LMCS 18(3:19), 2022, "Hennessy-Milner logic" and "Formula price".
    Weak: Bisping, Generalized Equivalence Checking of Concurrent Programs, chapter 6, "Branching
    Hennessy-Milner logic" and "Weak notions", with equiv.io's secondary depth as a further dimension. *)
From Coq Require Export List Arith Bool.
Export ListNotations.

(** * Systems, formulas and truth *)

Notation state := nat (only parsing).
Inductive action := Tau | Visible (name : nat).
Definition system := list (state * action * state).

Inductive silent (sys : system) (p : state) : state -> Prop :=
| stay : silent sys p p
| go p' p'' : In (p, Tau, p') sys -> silent sys p' p'' -> silent sys p p''.

Inductive formula :=
| Obs (a : action) (f : formula)
| Neg (f : formula)
| And (fs : list formula)
| Delay (f : formula)  (* any number of silent steps, then f *)
| Soft (f : formula).  (* at most one silent step, then f *)
Notation T := (And []).

Fixpoint sat (sys : system) (f : formula) (p : state) : Prop :=
  match f with
  | Obs a g => exists p', In (p, a, p') sys /\ sat sys g p'
  | Neg g => ~ sat sys g p
  | And gs => fold_right (fun g others => sat sys g p /\ others) True gs
  | Delay g => exists p', silent sys p p' /\ sat sys g p'
  | Soft g => sat sys g p \/ exists p', In (p, Tau, p') sys /\ sat sys g p'
  end.

(** * Prices and budgets. Dimensions count from 0. *)

Definition vector := list nat.
Definition get (v : vector) (i : nat) := nth i v 0.
Definition below (v w : vector) := forall i, get v i <= get w i.

Fixpoint join (v w : vector) : vector :=
  match v, w with x :: v', y :: w' => max x y :: join v' w' | [], u | u, [] => u end.
Infix "⊔" := join (at level 50, left associativity).
Definition sup (vs : list vector) := fold_right join [] vs.

(** [only i x] is 0 except in dimension [i]; [bump i v] is [v] with one more there. *)
Definition only (i x : nat) : vector := repeat 0 i ++ [x].
Definition bump (i : nat) (v : vector) := v ⊔ only i (1 + get v i).

(** [None] is infinity. *)
Definition budget := list (option nat).
Definition bound (B : budget) (i : nat) := nth i B None.
Definition at_most (x : nat) (b : option nat) := match b with Some y => x <= y | None => True end.
Definition within (v : vector) (B : budget) := forall i, at_most (get v i) (bound B i).

(** A spectrum says which formulas count, and what they cost. *)
Record spectrum := {
  syntax : Type; counts : syntax -> bool; meaning : syntax -> formula; price : syntax -> vector }.

(** * The strong spectrum *)

Definition negative f := match f with Neg _ => true | _ => false end.
Definition positive f := negb (negative f).
Definition deep f := match f with Neg _ | Obs _ T => false | _ => true end.
Definition literal f := match f with Obs _ _ | Neg _ => true | _ => false end.
Definition count {A} (test : A -> bool) (l : list A) := length (filter test l).

(** Flattened, with only observations negated, and no conjunction of one. *)
Fixpoint normal (f : formula) : bool :=
  match f with
  | Obs _ g | Neg (Obs _ g) => normal g
  | And gs => negb (length gs =? 1) && forallb literal gs && forallb normal gs
  | _ => false
  end.

Definition conjunction (fs : list formula) (prices : list vector) : vector :=
  [0; list_max (map (fun v => 1 + get v 1) prices); count deep fs; count positive fs; 0; 0] ⊔ sup prices.

(** A lone negation is priced as a conjunction of one. *)
Definition hat (f : formula) (v : vector) := if negative f then conjunction [f] [v] else v.

Fixpoint expr (f : formula) : vector :=
  match f with
  | Obs _ g => let v := expr g in [1 + get v 0; 0; 0; 0; 0; 0] ⊔ hat g v
  | Neg g => let v := expr g in [0; 0; 0; 0; 1 + get v 4; get v 0] ⊔ v
  | And gs => conjunction gs (map expr gs)
  | Delay _ | Soft _ => []  (* not normal *)
  end.

Definition strong := {| counts := normal; meaning := fun f => f; price := fun f => hat f (expr f) |}.

(** * The weak spectrum *)

Inductive phi := PhiTrue | Delayed (c : chi) | Immediate (cs : list psi)
with chi :=
| ChiTrue
| Observe (name : nat) (f : phi)
| Unstable (cs : list psi)
| Stable (cs : list psi)
| Branching (a : action) (f : phi) (cs : list psi)
with psi := Positive (c : chi) | Negative (c : chi).

Definition soft a f := match a with Tau => Soft f | _ => Obs a f end.

Fixpoint of_phi f : formula :=
  match f with PhiTrue => T | Delayed c => Delay (of_chi c) | Immediate cs => And (map of_psi cs) end
with of_chi c :=
  match c with
  | ChiTrue => T
  | Observe name f => Obs (Visible name) (of_phi f)
  | Unstable cs => And (map of_psi cs)
  | Stable cs => And (Neg (Obs Tau T) :: map of_psi cs)
  | Branching a f cs => And (soft a (of_phi f) :: map of_psi cs)
  end
with of_psi c := match c with Positive c => Delay (of_chi c) | Negative c => Neg (Delay (of_chi c)) end.

Notation DEPTH := 0 (only parsing).     Notation BRANCHING := 1 (only parsing).
Notation UNSTABLE := 2 (only parsing).  Notation STABLE := 3 (only parsing).
Notation IMMEDIATE := 4 (only parsing). Notation POSITIVE := 5 (only parsing).
Notation SECONDARY := 6 (only parsing). Notation NEGATIVE := 7 (only parsing).
Notation NEGATIONS := 8 (only parsing).

Definition free : vector := repeat 0 9.
(** [v], with its depth counted in dimension [i] too. *)
Definition noted (i : nat) (v : vector) := v ⊔ only i (get v DEPTH).
Definition positive_depth (c : psi * vector) := match c with (Positive _, v) => get v DEPTH | _ => 0 end.
Fixpoint second_greatest (l : list nat) :=
  match l with [] => 0 | x :: rest => max (min x (list_max rest)) (second_greatest rest) end.

Fixpoint phi_price f : vector :=
  match f with
  | PhiTrue => free
  | Delayed c => chi_price c
  | Immediate cs => bump IMMEDIATE (bump UNSTABLE (sup (map psi_price cs)))
  end
with chi_price c :=
  match c with
  | ChiTrue => free
  | Observe _ f => bump DEPTH (phi_price f)
  | Unstable cs => bump UNSTABLE (sup (map psi_price cs))
  | Stable cs =>
      let prices := map psi_price cs in
      let secondary := second_greatest (map positive_depth (combine cs prices)) in
      bump STABLE (sup prices ⊔ only NEGATIONS 1 ⊔ only SECONDARY secondary)
  | Branching _ f cs =>
      bump BRANCHING (bump UNSTABLE (sup (map psi_price cs) ⊔ noted POSITIVE (bump DEPTH (phi_price f))))
  end
with psi_price c :=
  match c with
  | Positive c => noted POSITIVE (chi_price c)
  | Negative c => bump NEGATIONS (noted NEGATIVE (chi_price c))
  end.

Definition weak := {| counts := fun _ => true; meaning := of_phi; price := phi_price |}.

(** * Answers, and when they are right *)

(** One direction of a result. An equivalence is two of them. *)
Record answer (L : spectrum) := {
  lhs : state;
  rhs : list state;
  holding : list budget;
  failing : list budget;
  distinctions : list (syntax L * vector);
  all_minimal : bool }.
Arguments lhs {L}. Arguments rhs {L}. Arguments holding {L}. Arguments failing {L}.
Arguments distinctions {L}. Arguments all_minimal {L}.

Definition distinguishes (L : spectrum) sys (f : syntax L) p (Q : list state) :=
  counts L f = true /\ sat sys (meaning L f) p /\ forall q, In q Q -> ~ sat sys (meaning L f) q.

Definition correct (L : spectrum) (sys : system) (r : answer L) :=
  let wins f := distinguishes L sys f (lhs r) (rhs r) in
  let prices := map snd (distinctions r) in
  (forall B f, In B (holding r) -> wins f -> ~ within (price L f) B) /\
  (forall B, In B (failing r) -> exists f, wins f /\ within (price L f) B) /\
  (forall f v, In (f, v) (distinctions r) -> wins f /\ price L f = v) /\
  (all_minimal r = true -> forall f, wins f ->
     (exists v, In v prices /\ below v (price L f)) /\
     (forall v, In v prices -> below (price L f) v -> below v (price L f))).

(** Theorems.v proves [sound strong check_strong] and [sound weak check_weak]. *)
Definition sound (L : spectrum) {certificate : Type} (check : system -> certificate -> answer L -> bool) :=
  forall sys c r, check sys c r = true -> correct L sys r.
