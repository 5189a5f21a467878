module XCavity.Tests.ExpressionTests

open System
open Expecto
open XCavity.Functional
open XCavity.Tests.Support
open XCavity.Tests.Support.Texts

[<Tests>]
let tests =
    testList
        "Expression"
        [ test "arithmetic follows the usual rules" {
              for formula, expected in
                  [ "32 - 2 * ($a - 10)", 46.0
                    "10 − $a - 2", 5.0
                    "-$a^2 + 2^$a^2", 503.0
                    "12 / $a / 2 + 2**-1", 2.5
                    "max(sqrt(3 * $a), ln(exp(4))) × cos(pi / 3) + 1e-1", 2.1 ] do
                  near
                      1e-12
                      (float (tiedTo formula |> Result.bind Template.sample |> orRaise).Layers.Head.Thickness)
                      expected
          }

          test "each function has its value, and its operands in the usual order" {
              for formula, expected in
                  [ "atan2(1, sqrt(3))", Math.PI / 6.0
                    "atan2(1, -1)", 0.75 * Math.PI
                    "pow(2, 5)", 32.0
                    "min(2, 5)", 2.0
                    "max(2, 5)", 5.0
                    "exp(1)", Math.E
                    "log(1000)", 6.907755278982137
                    "ln(2)", 0.6931471805599453
                    "log10(1000)", 3.0
                    "abs(-2) + abs(3)", 5.0
                    "sin(pi / 6)", 0.5
                    "cos(pi / 3)", 0.5
                    "tan(pi / 4)", 1.0
                    "asin(0.5)", Math.PI / 6.0
                    "acos(0.5)", Math.PI / 3.0
                    "atan(1)", Math.PI / 4.0
                    "sinh(ln(2))", 0.75
                    "cosh(ln(2))", 1.25
                    "tanh(ln(2))", 0.6
                    "erf(1)", 0.8427007929497149
                    "floor(2.7)", 2.0
                    "ceil(2.2)", 3.0
                    "round(2.5) + round(0.4)", 3.0 ] do
                  let sample =
                      Template.parse [ Parameter.tied "b" formula ] "Pt $b | Si"
                      |> Result.bind Template.sample
                      |> orRaise
                  Expect.isLessThan (abs (float sample.Layers.Head.Thickness - expected)) 1e-12 formula
          } ]
