module XCavity.Tests.ModeSharesTests

open System.Numerics
open Expecto
open XCavity.Functional
open XCavity.Tests.Support

[<Tests>]
let tests =
    testList
        "ModeShares"
        [ lawOf 20 "a lone narrow mode gives K"
          <| fun (size: byte) (offset: byte) ->
              let guide = layer Paper.carbon (between 25.0 40.0 size)
              let sample =
                  Sample.create
                      [ layer Paper.platinum 9.0; guide; layer Paper.iron57 0.05; guide ]
                      (Bulk(Paper.platinum, 0.0<nm>))
                  |> orRaise
              let mode = Quasimodes.item 1 sample |> orRaise
              let angle = mode.Angle + between -1.0 1.0 offset * mode.Width
              let shares = ModeShares.at 1 (mrad 6.0) angle sample |> orRaise
              let k = (Green.levelScheme 1 angle sample |> orRaise).Coupling[0, 0]
              close (0.02 * k.Magnitude) ((snd shares.Shares.Head)[0, 0]) k
              close (0.01 * k.Magnitude) shares.Remainder[0, 0] Complex.Zero ]
