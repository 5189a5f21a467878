/// A film of any nucleus in any surroundings, and its exact reflection.
module XCavity.Tests.Support.SplitFilms

open System
open XCavity.Functional
open XCavity.Tests.Support
open XCavity.Tests.Support.Nuclei

type Environment =
    { Tesla: byte
      Field: byte * byte
      Splitting: byte
      Axis: byte * byte
      Eta: byte
      Isomer: byte }

let direction (polar: float) (azimuth: float) =
    Some(Along(sin polar * cos azimuth, sin polar * sin azimuth, cos polar))

let siteIn (e: Environment) =
    let turn = between 0.1 6.0

    { Site.unsplit with
        Weight = between 0.2 1.0 e.Eta
        MagneticField = between 1.0 40.0 e.Tesla
        FieldDirection = direction (turn (fst e.Field)) (turn (snd e.Field))
        Quadrupole = between -3.0 3.0 e.Splitting
        GradientAxis = direction (turn (fst e.Axis)) (turn (snd e.Axis))
        GradientXAxis = direction (turn (fst e.Axis) + Math.PI / 2.0) (turn (snd e.Axis))
        Asymmetry = between 0.0 1.0 e.Eta
        IsomerShift = between -1.0 1.0 e.Isomer
        Broadening = between 0.0 2.0 e.Tesla * 1.0<gamma> }

let ironAlong field =
    { Site.unsplit with MagneticField = 33.0; FieldDirection = field }

let strength = 1e-4

let film (nucleus: Nucleus) sites =
    let nuclei =
        Paper.iron
        |> Material.withStrength nucleus.Isotope strength
        |> Result.bind (Material.withSites sites)
    Sample.create [ layer (orRaise nuclei) 3.0 ] Paper.silicon |> orRaise

/// r[out, in] of `film` against the detuning.
let exactly nucleus sites angle =
    let sample, resonant = film nucleus sites, response nucleus sites

    fun detuning ->
        let chi material =
            identity 2 * Textbook.chi sample None material - resonant detuning * real strength
        Textbook.fourByFour chi angle sample
