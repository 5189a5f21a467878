/// One suite over the readable recursions and their twins, at every vector width.
module XCavity.Tests.VectorKernelTests

open Expecto
open XCavity.Functional
open XCavity.Tests.Support
open XCavity.Tests.Support.Magnets

let internal atWidth (bits: int, kernel: Kernel) =
    testList
        $"{bits} bits"
        [ lawOf
              60
              "the rocking curve agrees to 1e-11, with θ = 0 and the critical angles"
              (fun cavity kind isPi (count: byte) ->
                  let stack = OpticalStack.ofSample (variant cavity kind)
                  let critical =
                      stack.Media |> Array.truncate 4 |> Array.map (fun medium -> asin (sqrt -medium.Chi.Real))
                  let angles = Array.concat [ critical; linspace 0.0 0.03 (1 + int count % 71); [| 1.57 |] ]
                  // On a lossless substrate's own critical angle r has a square-root branch point, and rounding is magnified.
                  let fair =
                      angles
                      |> Array.filter (fun a ->
                          (sin a ** 2.0 + stack.Media[stack.Substrate.Value.Medium].Chi).Magnitude > 1e-15)
                  allClose
                      1e-11
                      ((FastRocking.reflection kernel Work.serial stack isPi fair).ToArray())
                      [ for angle in fair -> readableReflection stack isPi angle None ])

          lawOf 60 "the map agrees to 1e-11, also through the 2×2 kernel" (fun cavity kind isPi (count: byte) ->
              let stack = OpticalStack.ofSample (variant cavity kind)
              let mesh =
                  { Angles = [| 0.0; float (angleOf cavity) |]
                    Detunings = linspace -60.0 60.0 (1 + int count % 71)
                    Lift = 0.0 }
              let expected isPi =
                  [ for angle in mesh.Angles do
                        for at in mesh.Detunings -> readableReflection stack isPi angle (Some at) ]
              allClose
                  1e-11
                  ((FastSpectrum.scalar kernel Work.serial (stack, Chain.ofStack stack) isPi mesh).ToArray())
                  (expected isPi)
              allClose
                  1e-11
                  ((FastSpectrum.matrix kernel Work.serial (stack, Chain.ofStack stack) false Channels.Sigma mesh)
                      .ToArray())
                  (expected false))

          lawOf 40 "split lines agree with the readable 2×2 recursion to 1e-9" (fun cavity kind magnet ->
              let stack = OpticalStack.ofSample (variant cavity kind |> withSites [ siteOf magnet ])
              let mesh = meshOf (angleOf cavity) (linspace -60.0<gamma> 60.0<gamma> 5)
              let readable = mesh.Detunings |> Array.map (SplitLines.reflection stack mesh.Angles[0])
              for incoming, outgoing, element in
                  [ Polarization.sigma, Polarization.sigma, (fun (r: Matrix2) -> r.A)
                    Polarization.pi, Polarization.sigma, _.B
                    Polarization.sigma, Polarization.pi, _.C
                    Polarization.pi, Polarization.pi, _.D ] do
                  let channels = { Incoming = incoming; Analyzer = Some outgoing }
                  let route = stack, Chain.ofStack stack
                  for fast in
                      List.truncate
                          (if stack.Species.Value.Length = 1 then 2 else 1)
                          [ FastSpectrum.matrix kernel Work.serial route false
                            FastSpectrum.oneSpecies kernel Work.serial route ] do
                      allClose 1e-9 ((fast channels mesh).ToArray()) (Array.map element readable))

          lawOf 60 "the Green's function's sheets agree to 1e-11" (fun cavity kind (count: byte) ->
              let stack = OpticalStack.graded (variant cavity (kind % 5uy))
              let ensembles, empty = Ensembles.cut stack (1 + int count % 30), OpticalStack.withoutNuclei stack
              let links =
                  Chain.withSheets stack (ensembles |> Array.map _.Depth) (fun i ->
                      Sheet(ensembles[i].Kind, ensembles[i].Weight))
              let expected at =
                  let struct (r, _) =
                      Chain.amplitudes
                          (Incidence.create empty false (float (angleOf cavity)) |> Incidence.atDetuning (float at))
                          links in
                  r
              allClose
                  1e-11
                  ((FastSpectrum.scalar kernel Work.serial (empty, links) false (meshOf (angleOf cavity) detunings))
                      .ToArray())
                  (Array.map expected detunings)) ]

[<Tests>]
let tests =
    testList
        "VectorKernel"
        [ yield! List.map atWidth [ 128, VectorKernel.bits128; 256, VectorKernel.bits256; 512, VectorKernel.bits512 ] ]
