/// Families of cavities for the searches, and data that are simulated from them.
module XCavity.Tests.Support.Guides

open System
open MathNet.Numerics.Distributions
open XCavity.Functional
open XCavity.Tests.Support

let family (parameters: (string * float * float * float) list) build =
    Template.create [ for name, value, low, high in parameters -> Parameter.free name value (low, high) ] (build >> Ok)
    |> orRaise

let guide (top: float) (upper: float) =
    Sample.create
        [ layer Paper.platinum top
          layer Paper.carbon upper
          layer Paper.iron57 0.6
          layer Paper.carbon 16.0
          layer Paper.platinum 13.0 ]
        Paper.silicon
    |> orRaise

let guides =
    family [ "top", 4.0, 1.0, 5.0; "upper", 22.0, 10.0, 25.0 ] (fun values -> guide values["top"] values["upper"])

let guided = family [ "upper", 16.0, 15.0, 17.0 ] (fun values -> guide 2.3 values["upper"])

let wideGuide (top: float) (upper: float) (lower: float) =
    Sample.parse $"Pt {top:R} | C {upper:R} | 57Fe 0.6 | C {lower:R} | Pt 30 | Si" |> orRaise

let wideGuides =
    Template.parse
        [ Parameter.free "top" 2.0 (0.0, 8.0)
          Parameter.free "upper" 16.0 (1.0, 40.0)
          Parameter.free "lower" 16.0 (1.0, 40.0) ]
        "Pt $top | C $upper | 57Fe 0.6 | C $lower | Pt 30 | Si"
    |> orRaise

let decayOf angle sample =
    -2.0 * (Green.levelScheme 1 angle sample |> orRaise).Coupling[0, 0].Imaginary

let grown growth angles template =
    Design.runGrown Work.serial 0 (Theory.green, angles, growth) [ Goal.maximize "decay_1_1" ] template
    |> orRaise

let scanAngles = linspace 2.0 8.0 60

let scanCounts = [| for angle in scanAngles -> 2e4 * parrattReflectance None angle (guide 2.3 15.2) |]

let scanCurve = Rocking.curve (Axis.ofValues [ for angle in scanAngles -> angle * 1.0<mrad> ])

let scanMeasurement =
    Measurement.create (fun _ -> scanCurve) scanCounts |> Measurement.withCost Cost.Poisson

let noisyAngles = linspace 2.0 8.0 30

let noisyTruth = [| for angle in noisyAngles -> parrattReflectance None angle (guide 2.3 15.2) |]

let freeTop = family [ "top", 3.0, 1.5, 3.5 ] (fun values -> guide values["top"] 15.2)

/// `size` is the counts at R = 1, the error of R, or the relative scatter.
let noisyCurve (random: System.Random) (cost: Cost, size: float) =
    let measured =
        Measurement.create (fun _ -> Rocking.curve (Axis.ofValues (Array.map ((*) 1.0<mrad>) noisyAngles)))
        >> Measurement.withCost cost
    match cost with
    | Cost.Poisson ->
        measured [| for r in noisyTruth -> float (Poisson.Sample(random, size * r)) |]
        |> Measurement.withScale (fun _ -> size)
    | Cost.ChiSquare ->
        measured [| for r in noisyTruth -> Normal.Sample(random, r, size) |]
        |> Measurement.withErrors (Array.create noisyTruth.Length size)
    | _ -> measured [| for r in noisyTruth -> r * exp (Normal.Sample(random, 0.0, size)) |]

let unsplitCavity = Reference.cavity [ Site.unsplit ]

let unsplitFacade = XCavity.Sample.FromCore unsplitCavity

let free name value (low: float) (high: float) = XCavity.Parameter(name, value, low, high)

let rockingData (angles: float list) (signal: float list) =
    XCavity.DataFile.FromColumns [ struct ("angle_mrad", Seq.ofList angles); struct ("signal", Seq.ofList signal) ]

/// R at an angle, averaged over a Gaussian of this FWHM. Both are in mrad.
let blurredReflectance fwhm angle =
    let sigma = sigmaOf fwhm
    let weighted x =
        gauss sigma (x - angle) * parrattReflectance None x unsplitCavity
    (Textbook.integrate 12 [ for n in -6.0 .. 6.0 -> angle + n * sigma ] (weighted >> real)).Real
