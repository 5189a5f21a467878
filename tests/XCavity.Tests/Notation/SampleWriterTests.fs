module XCavity.Tests.SampleWriterTests

open Expecto
open XCavity.Functional
open XCavity.Tests.Support
open XCavity.Tests.Support.Magnets

[<Tests>]
let tests =
    testList
        "SampleWriter"
        [ lawOf 40 "a sample that is written out reads back with the same spectrum" (fun cavity magnet (sigma: byte) ->
              let split = sampleOf cavity |> withSites [ siteOf magnet ]
              let sample =
                  Sample.create
                      (List.replicate
                          4
                          [ for n, film in List.indexed split.Layers ->
                                { film with Roughness = float (int sigma % (n + 1)) * 0.05<nm> } ]
                       |> List.concat)
                      Mirror
                  |> orRaise
              let again = SampleReader.read (SampleReader.newReading Map.empty) (SampleWriter.write sample)
              allClose
                  1e-13
                  (amplitudes Method.Layers (angleOf cavity) detunings again)
                  (amplitudes Method.Layers (angleOf cavity) detunings sample)) ]
