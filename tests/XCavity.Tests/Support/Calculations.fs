/// Short ways to call the product, and what to hold it to.
[<AutoOpen>]
module XCavity.Tests.Support.Calculations

open System.Numerics
open MathNet.Numerics.LinearAlgebra
open XCavity.Functional
open XCavity.Tests.Support

let detunings = linspace -50.0<gamma> 50.0<gamma> 41

let internal meshOf (angle: float<rad>) (detunings: float<gamma>[]) =
    { Angles = [| float angle |]; Detunings = Array.map float detunings; Lift = 0.0 }

let outcome observable sample =
    Observable.evaluate Work.serial observable sample |> orRaise

/// An observable of a sample by a method.
let observe method observable sample =
    outcome (Observable.withTheory (Theory.ofMethod method) observable) sample

let only (angle: float<rad>) = Axis.single (inMrad angle)

let internal solverOf method sample =
    let theory = Theory.ofMethod method in theory.Formalism.Solve sample theory

/// r from one polarization into another, by any method whose choices are made.
let jones method incoming outgoing angle detunings sample =
    ((solverOf method sample).Map Work.serial { Incoming = incoming; Analyzer = Some outgoing } (meshOf angle detunings))
        .ToArray()

let amplitudes method = jones method Polarization.sigma Polarization.sigma

let both = [ Polarization.sigma; Polarization.pi ]

/// All four elements of r, with the incoming polarization slowest.
let matrix method angle sample =
    [ for incoming in both do
          for outgoing in both do
              yield! jones method incoming outgoing angle detunings sample ]

let internal strengthOf (line: Line) =
    let s = line.Strength in Matrix<Complex>.Build.DenseOfRowArrays [| [| s.A; s.B |]; [| s.C; s.D |] |]

let grid = Axis.ofValues detunings

let light incoming analyzer =
    Option.foldBack Beam.withAnalyzer analyzer (Beam.withPolarization incoming Beam.ideal)

let spectrumOf theory signal beam angle sample =
    let observable =
        Spectra.map (only angle) grid |> Observable.withSignal signal |> Observable.withBeam beam
    outcome (Observable.withTheory theory observable) sample

/// r or t over (σ, π), with the incoming polarization slowest.
let elements theory (signal, stem) angle sample =
    [ for incoming in both do
          for outgoing in both -> (spectrumOf theory signal (light incoming (Some outgoing)) angle sample).Complex stem ]

let reflected, transmitted = (Signal.reflection, "r"), (Signal.transmission, "t")

let named name options sample = Catalog.observable AxisText.noFiles name options sample

/// A command's outcome, or its refusal.
let tried name options sample =
    named name options sample
    |> Result.bind (fun all -> Observable.evaluate Work.serial all.Head sample)

let run name options sample = tried name options sample |> orRaise

let green angle sample (z: float) (source: float) =
    Green.between angle (z * 1.0<nm>) (source * 1.0<nm>) sample |> orRaise

let schemeOf ensembles cavity =
    Green.levelScheme ensembles (angleOf cavity) (sampleOf cavity) |> orRaise

let scattering (cavity: FewModeCavity) = cavity.Background * FewModeCavity.inputOutput cavity

/// R for σ light by the textbook, at an angle in mrad.
let parrattReflectance detuning (angle: float) sample =
    abs2 (fst (Textbook.parratt false detuning (mrad angle) sample))

/// The cavity itself, or made rough, opaque, lossless or periodic.
let variant cavity (kind: byte) =
    let layers = layersOf false cavity

    match kind % 6uy with
    | 0uy -> sampleOf cavity
    | 1uy -> sampleOf cavity |> roughened 0.3
    | 2uy -> sampleOf cavity |> roughened 0.3 |> Sample.withRoughnessModel Graded
    | 3uy -> stackOn false cavity (layers @ [ layer Paper.iron57 3e6; layer Paper.carbon 0.0 ])
    | 4uy -> losslessOf cavity
    | _ -> stackOn false cavity (List.replicate 77 layers |> List.concat) |> roughened 0.1

let internal readableReflection stack isPi angle detuning =
    fst (Parratt.amplitudes (Option.foldBack Incidence.atDetuning detuning (Incidence.create stack isPi angle)))

let countMinima (values: float[]) =
    Array.windowed 3 values
    |> Array.filter (fun three -> three[1] < min three[0] three[2])
    |> Array.length
