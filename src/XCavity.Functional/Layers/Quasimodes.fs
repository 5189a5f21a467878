namespace XCavity.Functional

open System
open System.Numerics

/// Whether a mode loses less, as much or more light through the top than in all other ways.
type ModeCoupling =
    /// Less than 45% goes out through the top.
    | Under = 0
    /// From 45% to 55%: the dip in R reaches about 0.
    | Critical = 1
    /// More than 55%.
    | Over = 2

/// One of a cavity's own modes: a pole of the off-resonant r for σ at a complex angle, r ≈ Residue/(θ − Pole).
[<ReferenceEquality>]
type Quasimode =
    internal
        {
            Stack: OpticalStack
            /// (q₀/k)² at the pole.
            Square: Complex
            /// In rad, as is the residue.
            Theta: Complex
            Weight: Complex
            /// False for one of several that coincide within the digits of the arithmetic.
            IsResolved: bool
        }

    /// θ_m in rad, with Im θ_m < 0.
    member this.Pole: Complex = this.Theta

    /// Re θ_m. It is near a rocking minimum, but not the same.
    member this.Angle: float<rad> = this.Theta.Real * 1.0<rad>

    /// The full width −2 Im θ_m.
    member this.Width: float<rad> = -2.0<rad> * this.Theta.Imaginary

    /// In rad.
    member this.Residue: Complex = this.Weight

    /// The angle over the width.
    member this.Quality: float = this.Angle / this.Width

    /// The distance along the surface over which its intensity falls to 1/e: 1/(2k Im cos θ_m).
    member this.PropagationLength: float<nm> =
        0.5<nm>
        / (this.Stack.WaveNumber * sqrt this.Stack.AmbientEpsilon * (Complex.Cos this.Theta).Imaginary)

    /// |residue|/width. For a lone mode under a good mirror it is κ_R/κ, the share of its loss that goes out through the top.
    member this.Outcoupling: float = this.Weight.Magnitude / float this.Width

    /// What that share says.
    member this.Coupling: ModeCoupling =
        if this.Outcoupling < 0.45 then ModeCoupling.Under
        elif this.Outcoupling <= 0.55 then ModeCoupling.Critical
        else ModeCoupling.Over

/// The modes whose full width is below a quarter of their angle. None is missed, since they are counted first.
[<RequireQualifiedAccess>]
module Quasimodes =
    /// In rad. Nothing is guided below it.
    [<Literal>]
    let private LeastAngle = 1e-6

    /// −Im w/Re w a little above the real axis, where r is smooth, and a little below the widest mode.
    let private wedge: float * float = -0.03, 0.26

    /// Steps through a layer in all, which take about half a minute.
    [<Literal>]
    let private MostSteps = 4e8

    [<Literal>]
    let private MostModes = 20_000

    let private slopeOfSquare (stack: OpticalStack) (theta: Complex) : Complex =
        stack.AmbientEpsilon * Complex.Sin(2.0 * theta)

    let private sheetOf (stack: OpticalStack) (links: Link[]) (isBelowCut: bool) : Continuation.Sheet =
        { Stack = stack; Links = links; Firsts = Chain.firsts links; IsBelowCut = isBelowCut }

    /// Res r = −2i q₀ u(0)². Modes that coincide have no residues of their own, and share the integral of r around them.
    let private ofZero (sheet: Continuation.Sheet) (w: Complex, multiplicity: int) : Quasimode list =
        let stack = sheet.Stack
        let theta = Complex.Asin(Complex.Sqrt(w / stack.AmbientEpsilon))
        let residue =
            if multiplicity = 1 then
                let top = (Continuation.profile sheet w)[0]
                timesI (Complex.Sqrt w * top * top) * (-2.0 * stack.WaveNumber)
            else
                let offsets = Array.init 8 (fun i -> 1e-7 * w.Real * expI (real (float i * Math.PI / 4.0)))
                dot offsets (offsets |> Array.map (fun offset -> Continuation.reflection sheet (w + offset)))
                / float (8 * multiplicity)
        // The width of a lossless, buried mode is lost in the rounding of its angle.
        List.replicate
            multiplicity
            { Stack = stack
              Square = w
              Theta = Complex(theta.Real, min theta.Imaginary (-1e-16 * theta.Real))
              Weight = residue / slopeOfSquare stack theta
              IsResolved = multiplicity = 1 }

    /// About how many modes lie between two values of w = (q₀/k)²: a layer has one for each π that its phase gains.
    /// Those of a layer whose absorption puts them below the wedge do not count.
    let private expected (stack: OpticalStack) (links: Link[]) (left: float, right: float) : float =
        links
        |> Array.sumBy (function
            | Uniform(medium, thickness) ->
                let chi = stack.Media[medium].Chi - stack.Media[0].Chi
                let wave (w: float) = sqrt (max 0.0 (w + chi.Real))
                stack.WaveNumber * thickness * max 0.0 (wave right - wave (max left (chi.Imaginary / snd wedge)))
                / Math.PI
            | _ -> 0.0)

    /// Those from one angle in rad up to another, by rising angle.
    let internal within (work: Work) (stack: OpticalStack) (low: float, high: float) : Quasimode list =
        let links = Chain.trimmed stack
        let square (angle: float) (widest: float) =
            stack.AmbientEpsilon * (Complex.Pow(Complex.Sin(Complex(angle, widest * angle)), 2.0)).Real
        let first = 0.999 * min (square (max LeastAngle low) 0.0) (square (max LeastAngle low) 0.125)
        let last, cut = 1.001 * max (square high 0.0) (square high 0.125), Continuation.cut stack
        let spent = ref 0.0
        let tooMany () =
            tooLarge
                $"Up to {roughly (1e3 * high)} mrad the stack has too many layers or modes; the limit is {showCount MostModes} modes. Narrow the range of angles, or make a thick layer the substrate."
        let phase = OpticalStack.thickness stack * stack.WaveNumber * (sqrt last - sqrt first)
        if expected stack links (first, last) > 1.05 * float MostModes || phase > 1e3 * float MostModes then
            tooMany ()
        [ for left, right, isBelowCut in [ first, min last cut, true; max first cut, last, false ] do
              if left < right then
                  let sheet = sheetOf stack links isBelowCut
                  let incident (w: Complex) =
                      work.Cancellation.ThrowIfCancellationRequested()
                      spent.Value <- spent.Value + float (links.Length + 2)
                      if spent.Value > MostSteps then
                          tooMany ()
                      Continuation.incident sheet w
                  let cell: Zeros.Cell = { Left = left; Right = right; Top = fst wedge; Bottom = snd wedge }
                  let total = Zeros.count incident cell
                  if total > MostModes then
                      tooMany ()
                  let zeros =
                      Zeros.locate incident cell (max 0 total)
                      |> List.filter (fun w -> w.Imaginary < Zeros.Resolution * w.Real)
                  yield! List.countBy id zeros |> List.collect (ofZero sheet) ]
        |> List.filter (fun mode -> mode.Theta.Real >= low && mode.Theta.Real < high && mode.Quality > 4.0)
        |> List.sortBy _.Theta.Real

    /// All up to the limit of the search for minima, found as they are asked for.
    let internal rising (work: Work) (stack: OpticalStack) : Quasimode seq =
        // A stack of 40 nm has its first modes within a mrad or two of each other, and a thicker one nearer.
        let edges =
            List.unfold (fun angle -> if angle < Minima.Limit then Some(angle, 1.4 * angle) else None) 1e-3
        List.pairwise (0.0 :: edges @ [ Minima.Limit ]) |> Seq.collect (within work stack)

    /// The mode of this number, from 1.
    let internal require (work: Work) (stack: OpticalStack) (index: int) : Quasimode =
        if index < 1 then
            refuse $"Modes are counted from 1, so there is no mode {index}."
        let found = rising work stack |> Seq.truncate index |> List.ofSeq
        if found.Length < index then
            refuse
                $"There is no mode {index}: the stack has {found.Length} below 100 mrad that are narrower than a quarter of their angle. Give the angle as a number."
        List.last found

    /// u at each depth, for a mode of a smooth or a graded stack: G ≈ u(z) u(z′)/(θ − θ_m), with θ in rad and G in nm.
    let internal field (mode: Quasimode) (depths: float[]) : Complex[] =
        if not mode.IsResolved then
            refuse $"Several modes coincide at {show (1e3 * mode.Theta.Real)} mrad, and have no profiles of their own."
        let section = Chain.cut mode.Stack depths (fun _ -> None)
        let nodes =
            Continuation.profile
                (sheetOf mode.Stack section.Links (mode.Square.Real < Continuation.cut mode.Stack))
                mode.Square
        let root = Complex.Sqrt(slopeOfSquare mode.Stack mode.Theta)
        section.Nodes |> Array.map (fun node -> nodes[node] / root)

    /// The modes between two angles, by rising angle, with the sample's own model of roughness.
    let between (first: float<rad>) (last: float<rad>) (sample: Sample) : Result<Quasimode list, InputError> =
        attempt (fun () ->
            List.iter (float >> requireAngle) [ first; last ]
            within Work.serial (OpticalStack.ofSample sample) (float (min first last), float (max first last)))

    /// The mode of this number, counted from 1 at the lowest angle.
    let item (index: int) (sample: Sample) : Result<Quasimode, InputError> =
        attempt (fun () -> require Work.serial (OpticalStack.ofSample sample) index)

    /// The mode's field u at each depth, in √(nm·rad), so that G ≈ u(z) u(z′)/(θ − θ_m). Its sign is open. It grows
    /// away from the stack, where light leaks out. A rough sample must have the model `Graded`.
    let profile (depths: float<nm>[]) (mode: Quasimode) : Result<Complex[], InputError> =
        attempt (fun () ->
            if Chain.flat mode.Stack |> Array.exists _.IsRough then
                unsupported "Névot-Croce says nothing of the field inside. Find the mode with roughness_model: graded."
            depths |> Array.iter (float >> requireRange "A depth in nm" -Limits.Length Limits.Length)
            let values = field mode (plain depths)
            if not (Array.forall Complex.IsFinite values) then
                refuse "A mode grows without bound away from the stack. Ask for depths nearer to it."
            values)
