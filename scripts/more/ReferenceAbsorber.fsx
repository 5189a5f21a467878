// Cavities as they are measured: delayed counts behind a stainless steel foil on a drive, against |r|².
#load "../Prelude.fsx"

open XCavity.Functional
open XCavity.Plots
open Prelude

let foil, shifts = Sample.parse "57SS 1000 | vacuum" |> orRaise, linspace -60.0<gamma> 60.0<gamma> 481
let doppler = "Doppler shift of the reference (γ)", Array.map float shifts
let times = linspace 5.0<ns> 300.0<ns> 296

/// The map over velocity and time, the counts in three windows, and how far each of those is from |r|².
let panels (title: string) (sample: Sample) (angle: float<rad>) : Figure list * float list =
    let drive, at = Axis.ofValues shifts, Axis.single (inMrad angle)
    let measure (column: string) (observable: Observable) =
        (Observable.evaluate Work.everyCore observable sample |> orRaise)[column]
    let exact = spectrum Method.Layers angle shifts sample
    let scaled (raw: float[]) =
        raw |> Array.map ((*) (Array.sum (Array.map2 (*) raw exact) / Array.sumBy (fun x -> x * x) raw))
    let windows =
        [ for opens, closes in [ 5.0<ns>, 40.0<ns>; 40.0<ns>, 150.0<ns>; 150.0<ns>, 700.0<ns> ] ->
              $"{opens} to {closes} ns",
              TimeSpectra.countsBehind foil drive Detector.ideal opens closes at |> measure "counts" |> scaled ]
    let intensity =
        TimeSpectra.intensityBehind foil drive Detector.ideal at (Axis.ofValues times)
        |> measure "intensity"
    let decades =
        Array2D.init shifts.Length times.Length (fun i j -> max -3.0 (log10 intensity[i * times.Length + j]))
    [ map title doppler ("Time (ns)", Array.map float times) "log₁₀ Intensity" decades
      lines "Counts in a window, scaled to |r|²" doppler "Reflectance R" (("|r|²", exact) :: windows) ],
    [ for _, counts in windows -> Array.max (apart counts exact) / Array.max exact ]

let single = stack silicon [ platinum, 2.3; carbon, 16.0; iron57, 0.6; carbon, 16.0; platinum, 13.0 ]
let upper, broad = panels "One layer of nuclei" single (minimum 1 single)
let lower, narrow = panels "The EIT cavity" eit (minimum 3 eit)

claim "Reference absorber, one layer: the counts from 5 to 40 ns less |r|², over its peak" broad[0] (fun gap ->
    gap > 0.5)
claim "Reference absorber, one layer: the same from 150 to 700 ns" broad[2] (fun gap -> gap < 0.05)
claim "Reference absorber, EIT cavity: the same from 150 to 700 ns" narrow[2] (fun gap -> gap > 0.3)
save "reference-absorber" 2 (upper @ lower)
