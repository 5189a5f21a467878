namespace XCavity.Functional

open System.Numerics
open MathNet.Numerics.LinearAlgebra

/// A Fano line fitted to a spectrum.
[<Sealed>]
type FanoEstimate
    internal
    (
        line: FanoLine,
        errors: float[],
        points: float[] * float[],
        columns: string list,
        settings: (string * string) list,
        unit: AxisUnit option,
        warnings: Warning list
    ) =
    /// The line that fits best.
    member _.Line: FanoLine = line

    /// False for a Lorentzian, whose q is infinite. `Line` then has q = 10⁹ i and a scale to match, and so the right R.
    /// The last three uncertainties are then 0, 0 and that of the peak, scale·|q|².
    member _.HasBackground: bool = line.Q.Imaginary <> FanoEstimate.LorentzianQ

    static member internal LorentzianQ: float = 1e9

    /// The standard errors of shift, width, Re q, Im q and scale. Without errors of the data they come from the scatter, or for counts from Poisson's law.
    member _.Uncertainties: float[] = Array.copy errors

    /// The detunings that were fitted.
    member _.Detunings: float<gamma>[] = fst points |> Array.map ((*) 1.0<gamma>)

    /// The signal at each.
    member _.Signal: float[] = Array.copy (snd points)

    /// The names of the columns that were taken from a table.
    member _.Columns: string list = columns

    /// How that table was read, under the names of the command's options.
    member _.Settings: (string * string) list = settings

    /// The unit of that table's detunings, if it names one.
    member _.Unit: AxisUnit option = unit

    /// What was assumed.
    member this.Warnings: string list = Warning.messages this.WarningDetails

    /// The same warnings as data.
    member _.WarningDetails: Warning list = warnings

/// The paper's Fano fit of a spectrum.
[<RequireQualifiedAccess>]
module FanoFit =
    let internal unitSetting: Setting<string> =
        Syntax.text
        |> Setting.create "detuning-unit" "UNIT" "of the file's first column, where its header gives none"

    let internal isotopeSetting: Setting<string> =
        Syntax.text |> Setting.create "isotope" "NAME" "whose linewidth turns mm/s or neV into γ"

    /// For a given shift and width, R = σ₀ + (Aε + B)/(1 + ε²) is linear in σ₀, A = 2σ₀ Re q and B = σ₀(|q|² − 1).
    let private shapes (shift: float) (width: float) (detuning: float) : float[] =
        let epsilon = (detuning - shift) / (0.5 * width)
        [| 1.0; epsilon / (1.0 + epsilon * epsilon); 1.0 / (1.0 + epsilon * epsilon) |]

    /// Near critical coupling the background σ₀ vanishes, and noise may push it below 0. The nearest line that can exist
    /// then has a real q: R = (a + bε)²/(1 + ε²), with q = a/b and σ₀ = b². If b is lost in its error, it is a Lorentzian.
    let private withoutBackground
        (misses: (float -> float) -> float[])
        (scatter: float[] -> int -> float)
        (shift: float, width: float, peak: float)
        : FanoLine * float[] =
        // Shift and width are in units of the first width, and a and b of the root of the first peak.
        let fitted (start: float[]) =
            let residuals (p: float[]) =
                misses (fun at ->
                    let epsilon = (at - shift - p[0] * width) / (0.5 * p[1] * width)
                    peak * (p[2] + defaultArg (Array.tryItem 3 p) 0.0 * epsilon) ** 2.0 / (1.0 + epsilon * epsilon))
            let best = (LeastSquares.minimize Work.serial residuals (-1e3, 1e3) (100, 1e-14) start).Point
            let covariance, _ = LeastSquares.covariance (LeastSquares.jacobian residuals (-1e3, 1e3) 1e-6 None best)
            best, Array2D.map ((*) (scatter (residuals best) best.Length)) covariance
        let result (p: float[], covariance: float[,]) (q: Complex, scale: float) (spreads: float list) =
            { Shift = (shift + p[0] * width) * 1.0<gamma>
              Width = abs p[1] * width * 1.0<gamma>
              Q = q
              Scale = scale },
            [| width * sqrt covariance[0, 0]; width * sqrt covariance[1, 1]; yield! spreads |]
        match fitted [| 0.0; 1.0; 1.0; 0.0 |] with
        | [| _; _; a; b |], c as found when abs b > max (1e-6 * abs a) (3.0 * sqrt c[3, 3]) ->
            let q = a / b
            let spread = sqrt (c[2, 2] - 2.0 * q * c[2, 3] + q * q * c[3, 3]) / abs b
            result found (real q, peak * b * b) [ spread; 0.0; 2.0 * peak * abs b * sqrt c[3, 3] ]
        | _ ->
            let p, c as found = fitted [| 0.0; 1.0; 1.0 |]
            let q = FanoEstimate.LorentzianQ
            result found (Complex(0.0, q), peak * (p[2] / q) ** 2.0) [ 0.0; 0.0; 2.0 * peak * abs p[2] * sqrt c[2, 2] ]

    /// The line of the linear coefficients c, with the standard errors of shift, width, Re q, Im q and the scale.
    let private withBackground
        (misses: (float -> float) -> float[])
        (scatter: float[] -> int -> float)
        (shift: float, width: float)
        (c: Vector<float>)
        : FanoLine * float[] =
        let along = 0.5 * c[1] / c[0]
        let line (p: float[]) =
            { Shift = p[0] * 1.0<gamma>
              Width = p[1] * 1.0<gamma>
              Q = Complex(p[2], sqrt (max 0.0 p[3]))
              Scale = p[4] }

        // R is linear in (Im q)², which stays well defined where Im q is 0.
        let residuals (p: float[]) =
            misses (fun at ->
                Fano.reflectance { line p with Q = real p[2] } (at * 1.0<gamma>)
                + p[4] * p[3] * (shapes p[0] p[1] at)[2])

        let found = [| shift; width; along; c[2] / c[0] + 1.0 - along * along; c[0] |]
        let covariance, _ =
            LeastSquares.covariance (LeastSquares.jacobian residuals (-infinity, infinity) 1e-6 None found)
        let variance = scatter (residuals found) found.Length
        let spread = Array.init 5 (fun i -> sqrt (variance * covariance[i, i]))
        line found, Array.updateAt 3 (sqrt (max 0.0 found[3] + spread[3]) - sqrt (max 0.0 found[3])) spread

    /// The line, and the standard errors of shift, width, Re q, Im q and the scale. Without `errors` the scatter of the
    /// residuals stands in for them. The start comes from a grid over shift and width, with the rest solved linearly.
    let private solveWith (detunings: float[]) (signal: float[]) (errors: float[] option) : FanoLine * float[] =
        if signal.Length <> detunings.Length || (Array.distinct detunings).Length < 6 then
            refuse "A Fano fit needs one reflectance for each detuning, and 6 or more detunings."

        Array.append detunings signal |> Array.iter (requireFinite "A value of the spectrum")
        let sigmas = defaultArg errors (Array.create signal.Length 1.0)
        if sigmas.Length <> signal.Length then
            refuse "A Fano fit needs one error for each detuning, or none."
        sigmas |> Array.iter (requirePositive "An error of the spectrum")
        let low = Array.min detunings
        let span = Array.max detunings - Array.min detunings

        if Array.min signal = Array.max signal then
            refuse "The spectrum is flat, so it holds no line."

        // The search runs over the shift in spans, and the logarithm of the width in spans.
        let place (x: float[]) = low + x[0] * span, span * exp x[1]

        let linear (x: float[]) =
            let shift, width = place x
            let design =
                Matrix<float>
                    .Build.DenseOfRowArrays(
                        detunings
                        |> Array.mapi (fun i at -> shapes shift width at |> Array.map (fun s -> s / sigmas[i]))
                    )
            let target = Vector<float>.Build.Dense(Array.map2 (/) signal sigmas)
            let coefficients =
                design.TransposeThisAndMultiply(design).LU().Solve(design.TransposeThisAndMultiply target)
            coefficients, (design * coefficients - target).ToArray()

        let extremes =
            [ Array.minBy snd; Array.maxBy snd ]
            |> List.map (fun pick -> (fst (pick (Array.zip detunings signal)) - low) / span)

        let best =
            [ for shift in extremes @ List.ofArray (linspace 0.0 1.0 21) do
                  for width in linspace -7.0 1.0 13 -> [| shift; width |] ]
            |> List.sortBy (linear >> snd >> LeastSquares.cost)
            |> List.take 4
            |> List.map (LeastSquares.minimize Work.serial (linear >> snd) (-15.0, 15.0) (100, 1e-14))
            |> List.minBy _.Cost

        let (shift, width), c = place best.Point, fst (linear best.Point)

        let misses (model: float -> float) =
            detunings |> Array.mapi (fun i at -> (model at - signal[i]) / sigmas[i])
        let scatter (residuals: float[]) (free: int) =
            if errors.IsSome then 1.0 else LeastSquares.cost residuals / float (signal.Length - free)

        let peak = c[0] + c[2]
        // A background below 0 must be one that noise explains, within 4σ, or that is too small to matter.
        let isNearEnough (line: FanoLine, _) =
            let free = snd (linear best.Point)
            let excess =
                LeastSquares.cost (misses (fun at -> Fano.reflectance line (at * 1.0<gamma>)))
                - LeastSquares.cost free
            c[0] > -1e-3 * peak || excess < 16.0 * scatter free 5
        if c[0] > 1e-8 * abs peak then
            withBackground misses scatter (shift, width) c
        else
            (if peak > 0.0 then Some(withoutBackground misses scatter (shift, width, peak)) else None)
            |> Option.filter isNearEnough
            |> Option.defaultWith (fun () ->
                refuse
                    "Far from its line the spectrum lies below 0, which no reflectance does. Fit it before a background is subtracted.")

    /// Counts have the errors of the fitted line, which a first fit finds. Those of the counts themselves would bias it.
    let private solve (detunings: float[]) (signal: float[]) (errors: float[] option) : FanoLine * float[] =
        let weighted (line: FanoLine, _) =
            solveWith
                detunings
                signal
                (Some [| for at in detunings -> sqrt (max 1.0 (Fano.reflectance line (at * 1.0<gamma>))) |])
        if
            errors.IsNone
            && signal.Length > 0
            && signal |> Array.forall (fun y -> System.Double.IsInteger y && y >= 0.0)
        then
            solveWith detunings signal (Some(signal |> Array.map (max 1.0 >> sqrt))) |> weighted |> weighted
        else
            solveWith detunings signal errors

    let private ofLine (detunings: float[]) (line: FanoLine, spread: float[]) : Warning list =
        let inside = detunings |> Array.filter (fun at -> abs (at - float line.Shift) <= float line.Width)
        [ if inside.Length < 3 || spread[1] > 0.5 * float line.Width then
              Warning.plain
                  "no-clear-line"
                  "The line lies between the points, or its width is lost in its error. It may be noise."
          if line.Q.Imaginary = FanoEstimate.LorentzianQ then
              Warning.plain
                  "no-background"
                  "The line has no background, as at critical coupling. It is a Lorentzian, whose q is infinite, so its peak is given in place of q and the scale." ]

    /// The line that fits a reflectance best, weighted by its errors if they are given, with its uncertainties.
    let estimate
        (detunings: float<gamma>[])
        (reflectance: float[])
        (errors: float[] option)
        : Result<FanoEstimate, InputError> =
        attempt (fun () ->
            let line, spread = solve (plain detunings) reflectance errors
            FanoEstimate(
                line,
                spread,
                (Array.copy (plain detunings), Array.copy reflectance),
                [],
                [],
                None,
                ofLine (plain detunings) (line, spread)
            ))

    /// The Fano line that fits a reflectance spectrum best, from start values of its own.
    let fit (detunings: float<gamma>[]) (reflectance: float[]) : Result<FanoLine, InputError> =
        estimate detunings reflectance None |> Result.map _.Line

    /// Fits a measured spectrum. `columns` are the detuning, the signal and perhaps its error, by name or number from 1.
    /// `unitName` overrides the header's, and the isotope's linewidth turns it into γ. What is assumed gets a warning.
    let ofTable
        (columns: string list)
        (unitName: string option)
        (isotope: string option)
        (table: DataTable)
        : Result<FanoEstimate, InputError> =
        attempt (fun () ->
            DataTable.inside table (fun () ->
                let ({ X = x; Y = y; Sigma = error } as series) = DataColumns.series table columns
                let units = Quantities.detunings (Nuclear(Isotope.find (defaultArg isotope "57Fe")))
                let detunings, signal =
                    DataColumns.inUnits "a detuning" units unitName (fun () -> 1.0) x, DataColumns.numbers y
                let line, spread = solve detunings signal (Option.map DataColumns.numbers error)
                let assumed =
                    match defaultArg unitName x.Unit with
                    | "" ->
                        [ Warning.create
                              "assumed-unit"
                              $"""The file names no unit of its detunings, so they are taken to be in γ. Another is given with {Mention unitSetting.Name}.""" ]
                    | "gamma"
                    | "γ" -> []
                    | _ when isotope.IsSome -> []
                    | other ->
                        [ Warning.create
                              "assumed-isotope"
                              $"""{other} is turned into γ with the linewidth of 57Fe. Another is given with {Mention isotopeSetting.Name}.""" ]
                let titles = [ for column in x :: y :: Option.toList error -> column.Title ]
                FanoEstimate(
                    line,
                    spread,
                    (detunings, signal),
                    titles,
                    [ DataSettings.columns.Record titles
                      yield! List.map unitSetting.Record (Option.toList unitName)
                      yield! List.map isotopeSetting.Record (Option.toList isotope) ],
                    AxisUnit.ofColumn unitName x detunings,
                    table.WarningDetails @ series.Warnings @ assumed @ ofLine detunings (line, spread)
                )))
