module XCavity.Tests.FieldTests

open System.Numerics
open Expecto
open XCavity.Functional
open XCavity.Tests.Support
open XCavity.Tests.Support.Magnets

[<Tests>]
let tests =
    testList
        "Field"
        [ lawOf
              20
              "the field of split lines is 1 + r at the surface, and t at the substrate"
              (fun (cavity: Cavity) (magnet: Magnet) ->
                  let sample, angle = withSites [ siteOf magnet ] (sampleOf cavity), angleOf cavity
                  let bottom = sample.Layers |> List.sumBy _.Thickness
                  let profile = Field.profile (only angle) (Some detunings[33]) (Axis.ofValues [| 0.0<nm>; bottom |])
                  let beam = light Polarization.plus None
                  let field = outcome (Observable.withBeam beam profile) sample
                  let r, t =
                      spectrumOf Theory.layers Signal.reflection beam angle sample,
                      spectrumOf Theory.layers Signal.transmission beam angle sample
                  allClose 1e-9 (field.Complex "E") [ 1.0 + (r.Complex "r")[33]; (t.Complex "t")[33] ]
                  near
                      1e-9
                      field["intensity"].[1]
                      (both
                       |> List.sumBy (fun e ->
                           abs2
                               ((spectrumOf
                                   Theory.layers
                                   Signal.transmission
                                   (light Polarization.plus (Some e))
                                   angle
                                   sample)
                                   .Complex
                                   "t").[33]))) ]
