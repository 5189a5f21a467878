// The manual's examples.
#load "../Prelude.fsx"

open XCavity.Functional

let sample = Sample.parse "Pt 3 | C 10.5 | 57Fe 3 | C 6.5 | 57Fe 3 | C 21 | Pt 10 | Si" |> orRaise
let angle = LayerFormalism.rockingMinimum 3 sample |> orRaise
let scheme = Green.levelScheme 1 angle sample |> orRaise
printfn "K12 = %O" scheme.Coupling[0, 1]

let detunings = linspace -50.0<gamma> 50.0<gamma> 401
let exact = Spectra.spectrum Method.Layers angle detunings sample |> orRaise
let fewMode = Spectra.spectrum (Method.FewMode(Some [ 1..30 ], None)) angle detunings sample |> orRaise
printfn "R = %g by layers, and %g by 30 modes" exact[200] fewMode[200]

let beam = Beam.ideal |> Beam.withDivergence 0.02<mrad>
let map =
    Spectra.map (Axis.range 3.4<mrad> 3.7<mrad> 4L) (Axis.ofValues detunings)
    |> Observable.withTheory Theory.green
    |> Observable.withBeam beam
let outcome = Observable.evaluate Work.everyCore map sample |> orRaise
printfn "R up to %g by %O, with the warnings %A" (Array.max outcome["R"]) outcome.Theory outcome.Warnings
