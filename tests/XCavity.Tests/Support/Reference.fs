/// A cavity with one thin layer of nuclei, and its level scheme from a separate implementation in Python.
module XCavity.Tests.Support.Reference

open System.Numerics
open XCavity.Functional
open XCavity.Tests.Support

let family nuclei top upper lower =
    Sample.create
        [ layer Paper.platinum top
          layer Paper.carbon upper
          layer nuclei 0.574
          layer Paper.carbon lower
          layer Paper.platinum 30.0 ]
        Paper.silicon
    |> orRaise

let cavity sites =
    family (Paper.iron57 |> Material.withSites sites |> orRaise) 2.0 15.0 15.0
let angle = mrad 2.8

/// r₀, K and Ω of `cavity` at `angle`, for one ensemble and before any splitting.
let background = Complex(-0.2543573958712, -0.8326854062399)

let coupling = Complex(1.321384321863, -0.5 * 0.6178945289705)
let drive = Complex(-0.4056861351805, 0.4583361847414)

/// `cavity` and `angle` as the C# library takes them.
let facade sites = XCavity.Sample.FromCore(cavity sites)

let facadeAngle = XCavity.Angle.FromRadians(float angle)

/// Times that are given in lifetimes of 57Fe.
let nanoseconds (times: float list) =
    XCavity.TimeGrid.FromNanoseconds [ for t in times -> t * Nuclei.lifetime Nuclei.iron ]
