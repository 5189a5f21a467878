module XCavity.Tests.OperatorsTests

open System.IO
open System.Numerics
open System.Text.Json
open MathNet.Numerics.LinearAlgebra
open Expecto
open XCavity.Functional
open XCavity.Tests.Support
open XCavity.Tests.Support.Nuclei
open XCavity.Tests.Support.Magnets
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
        "Operators"
        [ lawOf 20 "the exported operators rebuild K − i/2" (fun cavity magnet ->
              let scheme =
                  Green.levelScheme 1 (angleOf cavity) (sampleOf cavity |> withSites [ siteOf magnet ]) |> orRaise
              let operators, n = Operators.ofScheme Polarization.sigma scheme |> orRaise, scheme.Levels.Length
              let effective =
                  operators.Jumps
                  |> List.map matrices.DenseOfArray
                  |> List.fold
                      (fun (h: Matrix<Complex>) c -> h - c.ConjugateTransposeThisAndMultiply c * imaginary 0.5)
                      (matrices.DenseOfArray operators.Hamiltonian)
              matrixClose 1e-9 (effective.SubMatrix(1, n, 1, n)) (scheme.Coupling - identity n * imaginary 0.5))

          lawOf 6 "the operators in a file give the spectrum" (fun environment isCircular ->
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
                       - Textbook.i * Reference.drive * Reference.drive * e.ConjugateDotProduct(sheet * e))) ]
