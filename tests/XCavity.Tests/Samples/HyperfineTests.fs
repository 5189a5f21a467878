module XCavity.Tests.HyperfineTests

open Expecto
open XCavity.Functional
open XCavity.Tests.Support
open XCavity.Tests.Support.Magnets

let internal linesOf isotope site =
    Hyperfine.lines
        { Transition = Nuclear(Isotope.find isotope)
          Strength = 1.0
          Sites = [ SiteModel.ofSite site ]
          IsCounted = false }
    |> Array.filter Hyperfine.isGrazing

let weights isotope site =
    linesOf isotope site |> Array.map (fun line -> (strengthOf line).Trace().Real / 2.0)

[<Tests>]
let tests =
    testList
        "Hyperfine"
        [ test "α-iron at 33 T has its six lines, 3 : 4 : 1 across the field and 3 : 2 : 1 as a powder" {
              allNear
                  0.01
                  (linesOf "57Fe" alphaIron |> Array.map _.Position)
                  [ -55.12; -31.91; -8.71; 8.71; 31.91; 55.12 ]
              allNear 1e-12 (weights "57Fe" alphaIron) [ for w in [ 3; 4; 1; 1; 4; 3 ] -> float w / 16.0 ]
              allNear
                  1e-12
                  (weights "57Fe" { alphaIron with FieldDirection = Some Isotropic })
                  [ for w in [ 3; 2; 1; 1; 2; 3 ] -> float w / 12.0 ]
              Expect.equal (linesOf "57Fe" alphaIron).[0].Label "-1/2 → -3/2" "the lowest line"
          }

          law "a quadrupole doublet is split by eQV/2·√(1 + η²/3)" (fun magnet ->
              let site = { siteOf magnet with MagneticField = 0.0 }
              let half = 0.5 * abs site.Quadrupole * sqrt (1.0 + site.Asymmetry ** 2.0 / 3.0) * 10.35811925492
              Expect.all (linesOf "57Fe" site) (fun line -> abs (abs line.Position - half) < 1e-8) "two positions")

          test "the ground state's quadrupole scales with its moment" {
              // 161Dy has equal spins and moments in both states, so m → m is unshifted.
              let site = { Site.unsplit with Quadrupole = 10.0; GradientAxis = Some(Along(1, 0, 0)) }
              let same =
                  linesOf "161Dy" site
                  |> Array.filter (fun line -> line.Label.Substring(0, 4) = line.Label.Substring 7)
              allNear 1e-12 (same |> Array.map _.Position) (Array.zeroCreate 6)
              Expect.all
                  same
                  (fun line -> line.Strength.D.Magnitude < 1e-20)
                  "an E1 line with Δm = 0 couples to the electric field along the axis"
          }

          law "the line strengths sum to the unit matrix, for every isotope and field" (fun magnet isPowder ->
              for isotope in
                  Isotope.all.Value
                  |> Array.filter (fun i ->
                      (i.Multipolarity = "M1" || i.Multipolarity = "E1") && i.Excited.GFactor.IsSome) do
                  let site = if isPowder then { siteOf magnet with FieldDirection = Some Isotropic } else siteOf magnet
                  matrixClose
                      1e-11
                      (linesOf isotope.Name site |> Array.map strengthOf |> Array.reduce (+))
                      (identity 2))

          test "a Gaussian spread of the field is its integral" {
              let powder = { alphaIron with FieldDirection = Some Isotropic }
              let at site = Hyperfine.response (linesOf "57Fe" site) (real 53.0)
              let density b = MathNet.Numerics.Distributions.Normal.PDF(33.0, 2.0, b)
              close
                  2e-6
                  (at { powder with FieldSpread = 2.0 })
                  (Textbook.integrate 16 [ 21.0..0.5..45.0 ] (fun b -> at { powder with MagneticField = b } * density b))
          }

          test "mixed multipoles, and a field without a direction, are refused" {
              Material.parse "193Ir"
              |> Result.bind (Material.withSites [ alphaIron ])
              |> refusedWith [ "193Ir"; "pure multipoles" ]
              Paper.iron57
              |> Material.withSites [ { alphaIron with FieldDirection = None } ]
              |> refusedWith [ "field_direction" ]
          } ]
