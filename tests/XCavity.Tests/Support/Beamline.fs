/// Foils, and the cavities and times of an experiment.
module XCavity.Tests.Support.Beamline

open System
open XCavity.Functional
open XCavity.Tests.Support
open XCavity.Tests.Support.Magnets

/// That of 57Fe.
let lifetime = Nuclei.lifetime Nuclei.iron * 1.0<ns>

let inNs (lifetimes: float seq) = Axis.ofValues [ for t in lifetimes -> t * lifetime ]

/// One ensemble decays exponentially: |Ω|⁴ exp(−Γt). That makes the detector's effects closed forms.
let oneLayer = Paper.single Paper.iron57

let upright = 0.5<rad> * Math.PI

let waveNumber = 14.4125 / 0.1973269804593025

/// Nuclei without electrons, so that a foil of them has closed forms.
let bare isotope strength =
    Material.ofIndex "nuclei" 0.0 0.0 |> Result.bind (Material.withStrength isotope strength) |> orRaise

let foilOf layers =
    Sample.create layers (Bulk(Material.vacuum, 0.0<nm>)) |> orRaise

let splitBy models material = Material.withSiteModels models material |> orRaise

let foilWith models = foilOf [ layer (splitBy models (bare "57Fe" 1e-4)) 2000.0 ]

/// A foil of one line, whose t is exp(−ib/(Δ + i/2)).
let foilOfDepth b =
    foilOf [ layer (bare "57Fe" (2.0 * b / waveNumber / 1e5)) 1e5 ]

let thirdMinimum = LayerFormalism.rockingMinimum 3 Paper.eit |> orRaise

let magneticEit = withSites [ { alphaIron with FieldDirection = Some(Along(1, 0.3, 1)) } ] Paper.eit

let coarseTimes = Spaced(0.0, 200.0, 21L)

let intensityOf observable sample = (outcome observable sample)["intensity"]
