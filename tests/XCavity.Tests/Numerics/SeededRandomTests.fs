module XCavity.Tests.SeededRandomTests

open Expecto
open XCavity.Functional
open XCavity.Tests.Support

[<Tests>]
let tests =
    testList
        "SeededRandom"
        [ law "its numbers are those of MathNet's xoshiro256**" (fun (seed: int) (bound: byte) ->
              let draws (random: System.Random) =
                  [ for _ in 1..20 ->
                        random.NextDouble(), random.Next(), random.Next(int bound + 1), random.Next(3, int bound + 4) ]
              Expect.equal
                  (draws (SeededRandom seed))
                  (draws (MathNet.Numerics.Random.Xoshiro256StarStar(seed, false)))
                  "the draws") ]
