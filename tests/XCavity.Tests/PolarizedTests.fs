module XCavity.Tests.PolarizedTests

open System
open System.IO
open System.Numerics
open System.Text.Json
open MathNet.Numerics.LinearAlgebra
open Expecto
open XCavity.Functional
open XCavity.Tests.Support
open XCavity.Tests.Support.Nuclei
open XCavity.Tests.Support.SplitFilms

/// The matrices of an operator file, and its r₀.
let readOperators (path: string) =
    use json = JsonDocument.Parse(File.ReadAllText path)
    let field (name: string) = json.RootElement.GetProperty("operators").GetProperty name

    let matrix (node: JsonElement) =
        let re, im = node.GetProperty "re", node.GetProperty "im"
        let n = re.GetArrayLength()
        Matrix<Complex>.Build.Dense(n, n, fun a b -> Complex(re.[a].[b].GetDouble(), im.[a].[b].GetDouble()))

    {| Hamiltonian = matrix (field "hamiltonian")
       Drive = matrix (field "drive")
       Readout = matrix (field "readout")
       Jumps = [ for jump in (field "jumps").EnumerateArray() -> matrix jump ]
       Background = Complex((field "r0_re").GetDouble(), (field "r0_im").GetDouble()) |}

[<Tests>]
let tests =
    testList
        "Polarized"
        [ lawOf 6 "the operators in a file give the spectrum" (fun environment isCircular ->
              use scratch = new XCavity.FacadeTests.Scratch()
              let sites = [ siteIn environment ]
              let polarization, e =
                  if isCircular then
                      XCavity.Polarization.Plus,
                      Vector<Complex>.Build.Dense [| real (sqrt 0.5); imaginary (sqrt 0.5) |]
                  else
                      XCavity.Polarization.Sigma, Vector<Complex>.Build.Dense [| Complex.One; Complex.Zero |]
              (Reference.facade sites)
                  .LevelScheme(Reference.facadeAngle)
                  .SaveOperators(scratch["o.json"], polarization)
              let file, resonant = readOperators scratch["o.json"], response iron sites
              let effective =
                  (file.Hamiltonian, file.Jumps)
                  ||> List.fold (fun h c -> h - c.ConjugateTranspose() * c * imaginary 0.5)

              for at in [ -41.0; -7.0; 0.5; 23.0 ] do
                  let propagator = (identity effective.RowCount * real at - effective).Inverse()
                  // One thin sheet scatters again and again: M + MKM + …
                  let sheet = ((resonant at).Inverse() - identity 2 * Reference.coupling).Inverse()
                  close
                      1e-9
                      (file.Background - Textbook.i * (file.Readout * propagator * file.Drive)[0, 0])
                      (Reference.background
                       - Textbook.i * Reference.drive * Reference.drive * e.ConjugateDotProduct(sheet * e)))

          test "without an analyzer the delayed intensity holds both polarizations" {
              // By Parseval's theorem, on a grid Δ = 40 tan x.
              let sites, step = [ ironAlong (Some(Along(1, 0, 1))) ], Math.PI / 1500.0
              let exact, r0 =
                  exactly iron sites (mrad 5.0), fst (Textbook.parratt false None (mrad 5.0) (film iron sites))

              let energy =
                  [ for n in 0..1499 -> (float n + 0.5) * step - Math.PI / 2.0 ]
                  |> List.sumBy (fun x ->
                      let r = exact (40.0 * tan x)
                      (abs2 (r[0, 0] - r0) + abs2 r[1, 0]) * 40.0 / cos x ** 2.0 * step)

              let angles = XCavity.AngleGrid.FromMilliradians [ 5.0 ]
              let delayed = XCavity.Sample.FromCore(film iron sites).DelayedCounts(angles, 0.0, 30.0 * lifetime iron)
              near 1e-5 (delayed.Counts[0] / (energy / (2.0 * Math.PI))) 1.0
          } ]
