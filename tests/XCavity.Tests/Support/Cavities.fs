/// Random cavities.
[<AutoOpen>]
module XCavity.Tests.Support.Cavities

open XCavity.Functional
open XCavity.Tests.Support

// Random cases are records of bytes and lists, which FsCheck shrinks by itself: toward fewer, thinner, plainer layers.

type Film = { Density: byte; Loss: byte; Size: byte; IsResonant: bool }

type Cavity = { Cap: Film; Core: Film; Below: Film list; Base: Film; Tilt: byte }

/// A byte as a number in a range.
let between low high (b: byte) = low + (high - low) * float b / 255.0

let material isLossless (film: Film) =
    let beta = if isLossless then 0.0 else 1e-9 * 2000.0 ** between 0.0 1.0 film.Loss
    Material.ofIndex "film" (between 1e-6 18e-6 film.Density) beta |> orRaise

let resonant = Material.withStrength "57Fe" 1.1e-4 >> orRaise

let layer material (thickness: float) =
    { Material = material; Thickness = thickness * 1.0<nm>; Roughness = 0.0<nm> }

/// A thin cap, a resonant core, and up to five more layers.
let layersOf isLossless (cavity: Cavity) =
    let make isResonant thickest (film: Film) =
        layer ((if isResonant then resonant else id) (material isLossless film)) (between 0.3 thickest film.Size)

    [ make false 4.0 cavity.Cap
      make true 3.0 cavity.Core
      for film in List.truncate 5 cavity.Below do
          make film.IsResonant (if film.IsResonant then 3.0 else 15.0) film ]

let stackOn isLossless (cavity: Cavity) layers =
    Sample.create layers (Bulk(material isLossless cavity.Base, 0.0<nm>)) |> orRaise

let sampleOf cavity = stackOn false cavity (layersOf false cavity)

let losslessOf cavity = stackOn true cavity (layersOf true cavity)

let angleOf (cavity: Cavity) = mrad (between 1.5 9.0 cavity.Tilt)

let roughened (sigma: float) (sample: Sample) =
    let substrate =
        match sample.substrate with
        | Bulk(material, _) -> Bulk(material, sigma * 1.0<nm>)
        | Mirror -> Mirror

    Sample.create [ for film in sample.Layers -> { film with Roughness = sigma * 1.0<nm> } ] substrate
    |> orRaise

let steepAngle (cavity: Cavity) = mrad (1.5 * 1000.0 ** between 0.0 1.0 cavity.Tilt)
