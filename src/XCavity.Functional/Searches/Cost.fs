namespace XCavity.Functional

open System

/// The cost of one point with the model m, the signal y and its error σ.
type Cost =
    /// 2(m − y + y ln(y/m)), for counts.
    | Poisson = 0
    /// ((m − y)/σ)².
    | ChiSquare = 1
    /// (ln m − ln y)².
    | Logarithmic = 2

/// Measured values, with the cost that weighs a model against them.
[<NoEquality; NoComparison>]
type internal Weighed = { Cost: Cost; Values: float[]; Sigmas: float[] }

[<Hot>]
module internal Costs =
    /// As the key `cost` names them.
    let names: (string * Cost) list =
        [ "poisson", Cost.Poisson; "chi2", Cost.ChiSquare; "log", Cost.Logarithmic ]

    /// The signed root of 2(m − y + y ln(y/m)). Near m = y a series keeps the digits that the logarithm would lose.
    let private deviance (m: float) (y: float) : float =
        let x = (m - y) / y
        if y = 0.0 then sqrt (2.0 * m)
        elif abs x < 1e-3 then x * sqrt (y * (1.0 - x * (2.0 / 3.0 - x * (0.5 - 0.4 * x))))
        else Math.CopySign(sqrt (2.0 * y * (x - log (m / y))), x)

    /// Signed residuals, whose squares are the cost of each point.
    let residuals (data: Weighed) (model: float[]) : float[] =
        let result = Array.zeroCreate model.Length
        for i in 0 .. model.Length - 1 do
            result[i] <-
                match data.Cost with
                | Cost.Poisson -> deviance (max 1e-300 model[i]) data.Values[i]
                | Cost.ChiSquare -> (model[i] - data.Values[i]) / data.Sigmas[i]
                | _ -> log (max 1e-300 model[i] / data.Values[i])
        result

    /// Residuals in units of their noise.
    let over (noise: float) (residuals: float[]) : float[] =
        if noise = 1.0 then residuals else residuals |> Array.map (fun x -> x / noise)

    /// The model on the scale where its noise is 1, or for the log cost the same everywhere. Its slopes give the
    /// expected information. Those of the residuals do so only for many counts a point.
    let evened (data: Weighed) (model: float[]) : float[] =
        if data.Cost = Cost.Poisson then
            [| for m in model -> 2.0 * sqrt (max 0.0 m) |]
        else
            residuals data model

    /// A first guess of the noise of the residuals. The log cost knows none, so it comes from the third differences
    /// of the data, in which a smooth signal cancels; their median is 0.6745·√20 of it.
    let guessedNoise (data: Weighed) : float =
        match data.Values |> Array.map log |> Array.windowed 4 with
        | _ when data.Cost <> Cost.Logarithmic -> 1.0
        | [||] -> 0.1
        | windows ->
            let sizes = windows |> Array.map (fun y -> abs (y[0] - 3.0 * y[1] + 3.0 * y[2] - y[3])) |> Array.sort
            max 1e-4 (sizes[sizes.Length / 2] / (0.6745 * sqrt 20.0))

    /// Newton steps for the scale and the background. Five to ten are usual.
    [<Literal>]
    let private MostSteps = 60

    /// The step (s, b) within a box that minimizes gs·s + gb·b + (ss·s² + 2 sb·s·b + bb·b²)/2.
    let private boxedStep
        (gs: float, gb: float)
        (ss: float, sb: float, bb: float)
        (sLow: float, sHigh: float)
        (bLow: float, bHigh: float)
        : float * float =
        let determinant = ss * bb - sb * sb
        let s, b = (sb * gb - bb * gs) / determinant, (sb * gs - ss * gb) / determinant
        let along (slope: float) (curvature: float) (low: float) (high: float) =
            Math.Clamp(-slope / max 1e-300 curvature, low, high)
        if bLow = bHigh then
            along (gs + sb * bLow) ss sLow sHigh, bLow
        elif determinant > 1e-13 * ss * bb && s >= sLow && s <= sHigh && b >= bLow && b <= bHigh then
            s, b
        else

            [ for s in List.filter Double.IsFinite [ sLow; sHigh; 0.0 ] -> s, along (gb + sb * s) bb bLow bHigh
              for b in List.filter Double.IsFinite [ bLow; bHigh; 0.0 ] -> along (gs + sb * b) ss sLow sHigh, b ]
            |> List.minBy (fun (s, b) -> gs * s + gb * b + 0.5 * (ss * s * s + bb * b * b) + sb * s * b)

    /// The scale s and the background b, each within its bounds, for which s·shape + b has the least cost.
    let linear
        (data: Weighed)
        (sLow: float, sHigh: float)
        (bLow: float, bHigh: float)
        (shape: float[])
        : float * float =
        let y = data.Values
        let mustBePositive = data.Cost <> Cost.ChiSquare
        let faintest, brightest = Array.min shape, Array.max shape
        let rec descend (s: float) (b: float) (left: int) =
            let mutable gs, gb, ss, sb, bb = 0.0, 0.0, 0.0, 0.0, 0.0
            for i in 0 .. y.Length - 1 do
                let m = s * shape[i] + b
                let over = 1.0 / (if mustBePositive then max 1e-100 m else data.Sigmas[i])
                let curvature = over * over * (if data.Cost = Cost.Poisson then y[i] else 1.0)
                let slope =
                    match data.Cost with
                    | Cost.Poisson -> 1.0 - y[i] * over
                    | Cost.ChiSquare -> (m - y[i]) * curvature
                    | _ -> -log(y[i] * over) * over
                gs <- gs + slope * shape[i]
                gb <- gb + slope
                ss <- ss + curvature * shape[i] * shape[i]
                sb <- sb + curvature * shape[i]
                bb <- bb + curvature
            let ds, db = boxedStep (gs, gb) (ss, sb, bb) (sLow - s, sHigh - s) (bLow - b, bHigh - b)
            // A logarithm needs a positive model, so no step takes more than nine tenths of it away.
            let allowed (level: float) =
                let change = ds * level + db
                if mustBePositive && change < 0.0 then
                    min 1.0 (-0.9 * max 0.0 (s * level + b) / change)
                else
                    1.0
            let share = min (allowed faintest) (allowed brightest)
            let next = Math.Clamp(s + share * ds, sLow, sHigh), Math.Clamp(b + share * db, bLow, bHigh)
            let gain = -share * (gs * ds + gb * db)
            if left = 0 || not mustBePositive || gain < 1e-20 * (ss * s * s + bb * b * b) then
                next
            else
                descend (fst next) (snd next) (left - 1)
        let background = Math.Clamp(0.5 * Array.min y + 1e-3 * Array.average y, bLow, bHigh)
        if Double.IsFinite(faintest + brightest) then
            descend (Math.Clamp(Array.sum y / max 1e-100 (Array.sum shape), sLow, sHigh)) background MostSteps
        else
            nan, nan
