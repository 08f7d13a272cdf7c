(** The checker. It has the rules of oracles/certificate, but lists where that has indexes. *)
Require Import Spec.

(** * Sets of states *)

Definition mem (p : state) (Q : list state) := existsb (Nat.eqb p) Q.
Definition subset (R Q : list state) := forallb (fun r => mem r Q) R.
Definition inhabited {A} (l : list A) := match l with [] => false | _ => true end.
Definition same (a b : action) :=
  match a, b with Tau, Tau => true | Visible m, Visible n => m =? n | _, _ => false end.
Definition source (t : state * action * state) := fst (fst t).
Definition label (t : state * action * state) := snd (fst t).

Definition all_steps (sys : system) p (test : action -> state -> bool) :=
  forallb (fun t => negb (source t =? p) || test (label t) (snd t)) sys.
Definition leaves Q a t := same (label t) a && mem (source t) Q.
Definition after (sys : system) Q a := nodup Nat.eq_dec (map snd (filter (leaves Q a) sys)).
Definition stable sys p := negb (inhabited (after sys [p] Tau)).

Fixpoint close (fuel : nat) (unused : system) (Q : list state) :=
  match fuel, after unused Q Tau with
  | S fuel, (_ :: _) as next => close fuel (filter (fun t => negb (leaves Q Tau t)) unused) (next ++ Q)
  | _, _ => Q
  end.
Definition closure sys Q := nodup Nat.eq_dec (close (length sys) sys Q).

(** Those of the states [U] where [f] is true. No step may lead out of [U]. *)
Fixpoint truth (sys : system) (U : list state) (f : formula) : list state :=
  let where_ R next := filter (fun p => existsb (fun q => mem q R) (next p)) U in
  match f with
  | Obs a g => where_ (truth sys U g) (fun p => after sys [p] a)
  | Delay g => where_ (truth sys U g) (fun p => closure sys [p])
  | Soft g => where_ (truth sys U g) (fun p => p :: after sys [p] Tau)
  | Neg g => let R := truth sys U g in filter (fun p => negb (mem p R)) U
  | And gs => let Rs := map (truth sys U) gs in filter (fun p => forallb (mem p) Rs) U
  end.

(** * Budgets *)

Definition allows (B : budget) i x := match bound B i with Some y => x <=? y | None => true end.
Definition affords (B : budget) (v : vector) := forallb (fun i => allows B i (get v i)) (seq 0 (length v)).
Definition cheaper (v w : vector) := forallb (fun i => get v i <=? get w i) (seq 0 (length v)).
Definition smaller (B C : budget) :=
  forallb (fun i => match bound B i, bound C i with
                    | _, None => true | Some x, Some y => x <=? y | None, Some _ => false end)
          (seq 0 (length C)).

Fixpoint set (i : nat) (b : option nat) (B : budget) : budget :=
  match i with 0 => b :: tl B | S i => hd None B :: set i b (tl B) end.
Definition pay i B := set i (option_map pred (bound B i)) B.
Definition cap i B := match bound B i with Some y => if allows B 0 y then set 0 (Some y) B else B | None => B end.

Definition least (a b : option nat) :=
  match a, b with Some x, Some y => Some (min x y) | None, c | c, None => c end.
Definition total (a b : option nat) := match a, b with Some x, Some y => Some (x + y) | _, _ => None end.
Definition reaches x (b : option nat) := match b with Some y => x <=? y | None => true end.
Definition given (condition : bool) (b : option nat) := if condition then b else Some 0.

Definition keep_greatest (B : budget) (Bs : list budget) :=
  if existsb (smaller B) Bs then Bs else B :: filter (fun C => negb (smaller C B)) Bs.
Definition avoiding (v : vector) (B : budget) :=
  if affords B v
  then flat_map (fun i => match get v i with 0 => [] | S x => [set i (Some x) B] end) (seq 0 (length v))
  else [B].
(** The greatest budgets that afford none of the prices. *)
Fixpoint greatest (prices : list vector) : list budget :=
  match prices with
  | [] => [[]]
  | v :: rest => fold_right keep_greatest [] (flat_map (avoiding v) (greatest rest))
  end.

(** * Claims *)

Inductive rule (evidence : Type) := Step (e : evidence) | Cut (between : list state).
Arguments Step {evidence}. Arguments Cut {evidence}.
Record claim evidence := { subject : state; against : list state; allowance : budget; reason : rule evidence }.
Arguments subject {evidence}. Arguments against {evidence}.
Arguments allowance {evidence}. Arguments reason {evidence}.

(** A test of positions. *)
Definition cover := state -> list state -> budget -> bool.

Section Claims.
  Context {evidence : Type} (reach : list state -> list state) (tighten : budget -> budget) (constant : budget -> bool).
  Context (step : cover -> cover -> evidence -> cover).

  Definition covered (claims : list (claim evidence)) : cover := fun p Q B =>
    inhabited Q && constant B ||
    let R := reach Q in let B := tighten B in
    mem p R || existsb (fun c => (subject c =? p) && smaller B (allowance c) && subset (against c) R) claims.

  Fixpoint justified (all earlier later : list (claim evidence)) : bool :=
    match later with
    | [] => true
    | c :: later =>
        let p := subject c in let Q := against c in let B := allowance c in
        (covered [] p Q B ||
         match reason c with
         | Step e => step (covered all) (covered earlier) e p Q B
         | Cut R => covered earlier p R B && forallb (fun r => covered earlier r Q B) R
         end) && justified all (c :: earlier) later
    end.
End Claims.

(** * The strong rule *)

Inductive token := Survivor (q : state) | Safe (group : nat).

Fixpoint placements (q : state) (groups : list (list state)) :=
  match groups with
  | [] => [[[q]]]
  | g :: rest => ((q :: g) :: rest) :: map (cons g) (placements q rest)
  end.

Section Split.
  Context (survives : state -> bool) (unbeaten : list state -> bool) (affordable : list (list state) -> bool).
  Definition closes i groups := match nth_error groups i with Some g => unbeaten g | None => false end.
  Fixpoint case_split (tokens : list token) (cases : list (list (list state))) : bool :=
    match tokens, cases with
    | _, [] => true
    | [], _ => forallb (closes 0) cases
    | Safe i :: tokens, groups :: cases => closes i groups && case_split tokens cases
    | Survivor q :: tokens, groups :: cases =>
        survives q && case_split tokens (filter affordable (placements q groups) ++ cases)
    end.
End Split.

Definition strong_tighten (B : budget) : budget :=
  let depth := bound B 0 in
  let conjunctions := least (bound B 1) depth in
  let negated := least (bound B 5) depth in
  let negations := least (bound B 4) (least conjunctions negated) in
  let conjunctions := given (reaches 1 negations || reaches 2 (bound B 3)) conjunctions in
  let positive := given (reaches 1 conjunctions) (bound B 3) in
  [depth; conjunctions; given (reaches 2 depth) (least (bound B 2) positive); positive; negations;
   given (reaches 1 negations) negated].

Definition strong_constant B := negb (allows B 0 1).
Definition observed sys (covers : cover) : cover := fun p Q B =>
  all_steps sys p (fun a p' => covers p' (after sys Q a) (pay 0 B)).
Definition deep_group sys p g := all_steps sys p (fun a _ => inhabited (after sys g a)).

Definition strong_step sys (covers _ : cover) (tokens : list token) : cover := fun p Q B =>
  let negating := allows B 4 1 && allows B 5 1 in
  inhabited Q && observed sys covers p Q B &&
  (negb (allows B 1 1 && (negating || allows B 3 2)) ||
   case_split
     (fun q => mem q Q && (negb negating || observed sys covers q [p] (cap 5 (pay 4 (pay 1 B)))))
     (fun g => observed sys covers p g (pay 1 B))
     (fun groups => allows B 3 (length groups) && allows B 2 (count (deep_group sys p) groups))
     (if inhabited tokens then tokens else map Survivor Q) [[]]).

(** * The weak rule *)

Definition weak_tighten (B : budget) : budget :=
  let unstable := bound B UNSTABLE in
  let negating := reaches 1 (bound B NEGATIONS) in
  let stable := given negating (bound B STABLE) in
  let in_conjuncts := given (reaches 1 unstable || reaches 1 stable) (bound B DEPTH) in
  let positive := least (bound B POSITIVE) in_conjuncts in
  [bound B DEPTH; given (reaches 1 positive) (least (bound B BRANCHING) unstable); unstable; stable;
   least (bound B IMMEDIATE) unstable; positive; given (reaches 1 stable) (least (bound B SECONDARY) positive);
   least (given negating (bound B NEGATIVE)) in_conjuncts; least (bound B NEGATIONS) (total unstable stable)].

Definition weak_constant B := negb (allows B DEPTH 1 || allows B STABLE 1 && allows B NEGATIONS 1).

(** [B] is for the negative conjuncts, and [P] for the positive ones. *)
Definition survives (covers : cover) p P B q :=
  covers p [q] (cap POSITIVE P) &&
  (negb (allows B NEGATIONS 1) || covers q [p] (cap NEGATIVE (pay NEGATIONS B))).

Definition weak_safe (covers : cover) : cover := fun p Q B =>
  let B := weak_tighten B in let B' := pay IMMEDIATE B in let B'' := pay UNSTABLE B' in
  inhabited Q && covers p Q B &&
  (negb (allows B IMMEDIATE 1 && allows B' UNSTABLE 1) || existsb (survives covers p B'' B'') Q).

Section WeakRule.
  Context (sys : system) (covers earlier : cover) (p : state) (closed : list state) (B : budget).
  Definition survivors R P B := inhabited R && subset R closed && forallb (survives covers p P B) R.

  Definition against_observations :=
    negb (allows B DEPTH 1) ||
    all_steps sys p (fun a p' => same a Tau || weak_safe covers p' (after sys closed a) (pay DEPTH B)).

  Definition against_unstable R :=
    negb (allows B UNSTABLE 1) || survivors R (pay UNSTABLE B) (pay UNSTABLE B).

  Definition against_stable R :=
    let B' := pay STABLE B in
    negb (stable sys p && allows B STABLE 1 && allows B' NEGATIONS 1) ||
    survivors R (cap SECONDARY B') B' && forallb (stable sys) R && covers p R (cap POSITIVE B').

  Definition against_branching R :=
    let B' := pay UNSTABLE (pay BRANCHING B) in
    negb (allows B BRANCHING 1 && allows (pay BRANCHING B) UNSTABLE 1 && allows (cap POSITIVE B') DEPTH 1) ||
    let named := survivors R B' B' in
    all_steps sys p (fun a p' =>
      same a Tau && (p' =? p) ||
      named && weak_safe covers p' (after sys R a ++ if same a Tau then R else []) (pay DEPTH (cap POSITIVE B'))).
End WeakRule.

Definition weak_step sys (covers earlier : cover) (sets : list (list state)) : cover := fun p Q B =>
  let closed := closure sys Q in
  inhabited Q &&
  all_steps sys p (fun a p' => negb (same a Tau) || (p' =? p) || earlier p' Q B) &&
  against_observations sys covers p closed B &&
  against_unstable covers p closed B (nth 0 sets Q) &&
  against_stable sys covers p closed B (nth 1 sets Q) &&
  against_branching sys covers p closed B (nth 2 sets Q).

(** * Quotients *)

Definition transition_dec (s t : state * action * state) : {s = t} + {s <> t}.
Proof. do 3 decide equality; apply Nat.eq_dec. Defined.

Section Quotients.
  Context (sys : system) (states : list state) (block : state -> state).
  Definition image (steps : system) : system :=
    nodup transition_dec (map (fun t => (block (source t), label t, block (snd t))) steps).
  Definition offers (R : list state) a b := existsb (fun t => block t =? b) (after sys R a).

  Definition strong_blocks :=
    let steps := image sys in forallb (fun s => all_steps steps (block s) (offers [s])) states.

  Definition inert t := same (label t) Tau && (block (source t) =? block (snd t)).
  Definition proper := image (filter (fun t => negb (inert t)) sys).
  Definition settled := map block (filter (stable sys) states).
  Definition weak_quotient : system :=
    let calm := settled in
    proper ++ map (fun b => (b, Tau, b)) (filter (fun b => negb (mem b calm)) (nodup Nat.eq_dec (map block states))).
  Definition weak_blocks :=
    let steps := proper in let calm := settled in let inside := filter inert sys in
    forallb (fun s => let R := closure inside [s] in
                      all_steps steps (block s) (offers R) && (negb (mem (block s) calm) || existsb (stable sys) R))
            states.
End Quotients.

(** * Answers *)

Record certificate (L : spectrum) evidence := {
  blocks : list state; witnesses : list (syntax L); claims : list (claim evidence) }.
Arguments blocks {L evidence}. Arguments witnesses {L evidence}. Arguments claims {L evidence}.

Definition tells L sys p Q (f : syntax L) :=
  counts L f &&
  let R := truth sys (nodup Nat.eq_dec (p :: Q ++ map snd sys)) (meaning L f) in
  mem p R && forallb (fun q => negb (mem q R)) Q.

Definition supports L (wins : syntax L -> bool) (safe : budget -> bool) extra (r : answer L) :=
  let formulas := extra ++ map fst (distinctions r) in
  let costs := map (price L) formulas in
  let prices := map snd (distinctions r) in
  forallb wins formulas &&
  forallb (fun d => if list_eq_dec Nat.eq_dec (price L (fst d)) (snd d) then true else false) (distinctions r) &&
  forallb safe (holding r) &&
  forallb (fun B => existsb (affords B) costs) (failing r) &&
  (negb (all_minimal r) ||
   forallb safe (greatest prices) &&
   forallb (fun v => forallb (fun w => negb (cheaper w v) || cheaper v w) prices) prices).

Section Check.
  Context {L : spectrum} {evidence : Type} (sys : system) (c : certificate L evidence) (r : answer L).
  Definition states := seq 0 (length (blocks c)).
  Definition block s := nth s (blocks c) 0.
  Definition in_range := subset (lhs r :: rhs r ++ map snd sys) states.
  Definition answered quotient (safe : cover) :=
    let p := block (lhs r) in let Q := map block (rhs r) in
    supports L (tells L quotient p Q) (safe p Q) (witnesses c) r.
End Check.

Definition check_strong sys (c : certificate strong (list token)) (r : answer strong) :=
  let quotient := image (block c) sys in
  in_range sys c r && strong_blocks sys (states c) (block c) &&
  answered c r quotient (covered (fun Q => Q) strong_tighten strong_constant (claims c)) &&
  justified (fun Q => Q) strong_tighten strong_constant (strong_step quotient) (claims c) [] (claims c).

Definition check_weak sys (c : certificate weak (list (list state))) (r : answer weak) :=
  let quotient := weak_quotient sys (states c) (block c) in
  in_range sys c r && weak_blocks sys (states c) (block c) &&
  answered c r quotient (weak_safe (covered (closure quotient) weak_tighten weak_constant (claims c))) &&
  justified (closure quotient) weak_tighten weak_constant (weak_step quotient) (claims c) [] (claims c).
