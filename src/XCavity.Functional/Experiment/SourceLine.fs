namespace XCavity.Functional

open System
open System.Runtime.Intrinsics

[<RequireQualifiedAccess>]
type internal Profile =
    | Lorentzian
    | Squared
    | Gaussian
    /// Detunings in rising order, and the intensity at each.
    | Table of points: float[] * heights: float[]

/// The line of a Mössbauer source. A spectrum is averaged over it: ∫ s(x) R(Δ + x) dx, with s of unit area.
type SourceLine =
    internal
        { Profile: Profile
          Width: float
          Label: string }

    /// As --source writes it.
    override this.ToString() : string = this.Label

/// Source lines. Widths are full widths at half maximum. A line is checked where it is used.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module SourceLine =
    let private named (name: string) (profile: Profile) (fwhm: float<gamma>) : SourceLine =
        { Profile = profile; Width = float fwhm; Label = $"{name}:{Text.number (float fwhm)}" }

    /// 1/(1 + (2x/Γ)²): a radioactive source.
    let lorentzian (fwhm: float<gamma>) : SourceLine = named "lorentzian" Profile.Lorentzian fwhm

    /// 1/(1 + (√2 − 1)(2x/Γ)²)²: a synchrotron Mössbauer source.
    let lorentzianSquared (fwhm: float<gamma>) : SourceLine = named "lorentzian2" Profile.Squared fwhm

    /// exp(−ln 2 · (2x/Γ)²).
    let gaussian (fwhm: float<gamma>) : SourceLine = named "gaussian" Profile.Gaussian fwhm

    /// Linear between its points, which may rise or fall, and 0 outside. The intensities have any scale.
    let table (detunings: float<gamma>[]) (intensities: float[]) : SourceLine =
        let turn =
            if detunings.Length > 1 && detunings[0] > Array.last detunings then
                Array.rev
            else
                Array.copy
        { Profile = Profile.Table(turn (plain detunings), turn intensities)
          Width = 0.0
          Label = $"a table of {detunings.Length} points" }

    let internal shapes: (string * (float<gamma> -> SourceLine)) list =
        [ "lorentzian", lorentzian; "lorentzian2", lorentzianSquared; "gaussian", gaussian ]

    let internal require (line: SourceLine) : unit =
        match line.Profile with
        | Profile.Table(points, heights) ->
            if points.Length < 2 || points.Length <> heights.Length then
                refuse "A source line's table needs two or more detunings, and an intensity for each."
            points |> Array.iter (requireRange "A detuning of the source line in γ" -1e12 1e12)
            heights |> Array.iter (requireNonNegative "An intensity of the source line")
            for a, b in Array.pairwise points do
                if b <= a then
                    refuse
                        $"The source line's detunings must rise or fall throughout, and {show b} γ follows {show a} γ."
            requireRange "The span of the source line's table in γ" 1e-6 2e4 (Array.last points - points[0])
            requirePositive "The largest intensity of the source line" (Array.max heights)
        | _ -> requireRange "The source line's width in γ" 0.0 1e12 line.Width

    /// The FWHM in γ, or a table's area over its height.
    let internal extent (line: SourceLine) : float =
        match line.Profile with
        | Profile.Table(points, heights) ->
            Seq.init (points.Length - 1) (fun i -> 0.5 * (heights[i] + heights[i + 1]) * (points[i + 1] - points[i]))
            |> Seq.sum
            |> fun area -> area / Array.max heights
        | _ -> line.Width

    /// How far in γ the line reaches from its nominal detuning, without its tails.
    let internal reach (line: SourceLine) : float =
        match line.Profile with
        | Profile.Table(points, _) -> max (abs points[0]) (abs (Array.last points))
        | _ -> line.Width

    /// A narrower line changes a spectrum by less than 1e-9.
    let internal isSharp (line: SourceLine) : bool = not line.Profile.IsTable && line.Width < 1e-9

    /// The weights of each table on the grid, kept while it lives, since a fit needs them at every step.
    let private knownTaps = Runtime.CompilerServices.ConditionalWeakTable<float[], int64 * float[]>()

    /// The average of a spectrum around each detuning. Its bare lines lie at `features`. If its cavity follows the photon
    /// energy, `fringes` gives their number between two detunings.
    let internal average
        (line: SourceLine)
        (features: float[], fringes: (float -> float -> float) option)
        (detunings: float[])
        (spectrum: float[] -> float[])
        : float[] =
        let rule (widths: float) =
            Smoothing.quadrature spectrum (features, fringes) (line.Width, widths) detunings
        let one = Vector512<float>.One
        match line.Profile, fringes with
        | Profile.Table(points, heights), None ->
            Smoothing.byTable (knownTaps.GetValue(points, fun _ -> Smoothing.taps points heights)) spectrum detunings
        | Profile.Table(points, heights), Some count ->
            // A stretched axis makes the grid finer: for absorption edges, and to 64 points a fringe.
            let span = Array.last points - points[0]
            let most =
                detunings |> Array.map (fun at -> count (at + points[0]) (at + Array.last points)) |> Array.max
            let stretch = max 8.0 (ceil (4.0 * most / span))
            requirePointsInMemory (16.0 * stretch * span)
            let stretched = Array.map ((*) stretch)
            Smoothing.byTable
                (Smoothing.taps (stretched points) heights)
                (Array.map (fun x -> x / stretch) >> spectrum)
                (stretched detunings)
        | Profile.Lorentzian, _ ->
            let height = Vector512.Create(2.0 / Math.PI)
            Smoothing.bySmoothLine (fun x -> height / (one + x * x * 4.0)) line.Width (rule 1e7) detunings
        | Profile.Squared, _ ->
            let steepness = 4.0 * (sqrt 2.0 - 1.0)
            let height = Vector512.Create(2.0 * sqrt steepness / Math.PI)
            let inline shape (x: Vector512<float>) =
                let root = one + x * x * steepness
                height / (root * root)
            Smoothing.bySmoothLine shape line.Width (rule 1e7) detunings
        | Profile.Gaussian, _ ->
            let steepness = 4.0 * log 2.0
            let height = sqrt (steepness / Math.PI)
            let inline shape (x: Vector512<float>) =
                Vector512.Exp(Vector512.Max(x * x * -steepness, one * -200.0)) * height
            Smoothing.bySmoothLine shape line.Width (rule 4.0) detunings
