/// Random hyperfine fields, and α-iron.
module XCavity.Tests.Support.Magnets

open XCavity.Functional
open XCavity.Tests.Support

type Arrow = { X: byte; Y: byte; Z: byte }

type Magnet = { Tesla: byte; Field: Arrow; Splitting: byte; Gradient: Arrow; Eta: byte }

let along (arrow: Arrow) =
    Some(Along(between -1.0 1.0 arrow.X, between -1.0 1.0 arrow.Y, between -1.0 1.0 arrow.Z))

let siteOf (magnet: Magnet) =
    let g = magnet.Gradient

    { Site.unsplit with
        MagneticField = between 1.0 40.0 magnet.Tesla
        FieldDirection = along magnet.Field
        Quadrupole = between -1.0 1.0 magnet.Splitting
        GradientAxis = along g
        Asymmetry = between 0.0 1.0 magnet.Eta
        GradientXAxis = Some(Along(between -1.0 1.0 g.Y, -between -1.0 1.0 g.X, 0.0)) }

let withSites sites (sample: Sample) =
    let split (film: Layer) =
        if film.Material.Resonance.IsSome then
            { film with Material = Material.withSites sites film.Material |> orRaise }
        else
            film
    Sample.create (List.map split sample.Layers) sample.substrate |> orRaise

let alphaIron = { Site.unsplit with MagneticField = 33.0; FieldDirection = Some(Along(0, 1, 0)) }

let magnetized = withSites [ { alphaIron with FieldDirection = Some(Along(1, 0, 1)) } ]
