module XCavity.Tests.FringesTests

open Expecto
open XCavity.Functional
open XCavity.Tests.Support

let counted isReflection (text: string) (low: float) (high: float) =
    Fringes.count Fringes.Faintest isReflection (OpticalStack.ofSample (Sample.parse text |> orRaise)) low high

[<Tests>]
let tests =
    testList
        "Fringes"
        [ test "the count is that of the minima of the textbook's curve" {
              for text in [ "C 900 | Pt"; "Si 300 | C 400 | Pt" ] do
                  let sample = Sample.parse text |> orRaise
                  let minima = countMinima [| for angle in 3.0..0.002..5.0 -> parrattReflectance None angle sample |]
                  near 1.0 (counted true text 3e-3 5e-3) (float minima)
          }

          test "what lies under an opaque layer shows in transmission alone, and an interface with no contrast never" {
              let film = counted true "Pt 20 | Si" 0.010 0.011
              Expect.isLessThan (counted true "Pt 5000 | C 5000 | Pt" 0.010 0.011) 1e-9 "opaque"
              Expect.isGreaterThan (counted false "Pt 5000 | C 5000 | Pt" 0.010 0.011) 100.0 "transmitted"
              near 1e-9 (counted true "Pt 20 | Si 5000 | Si" 0.010 0.011) film
              near 1e-9 (counted true "Pt 20 | Si 500000 | vacuum" 0.010 0.011) film
          }

          law "the quick limit is never below the count" (fun cavity (width: byte) ->
              let stack, low = OpticalStack.ofSample (sampleOf cavity), float (angleOf cavity)
              let high = low + between 1e-5 3e-3 width
              Fringes.limit stack low high >= 0.999 * Fringes.count Fringes.Faintest true stack low high) ]
