module XCavity.Tests.EndingTests

open System
open System.Numerics
open MathNet.Numerics.LinearAlgebra
open Expecto
open XCavity.Functional
open XCavity.Tests.Support
open XCavity.Tests.Support.Magnets

/// A triangular matrix with this diagonal and these elements above it, turned by a reflection so that it is full.
let disguised (diagonal: Complex[]) (above: float) =
    let n, build = diagonal.Length, Matrix<Complex>.Build
    let v = build.Dense(n, 1, fun i _ -> Complex(1.0 + float i, sin (float i))).NormalizeColumns 2.0
    let mirror = identity n - v * v.ConjugateTranspose() * real 2.0
    mirror
    * build.Dense(
        n,
        n,
        fun i j ->
            if i = j then diagonal[i]
            elif j = i + 1 then real above
            else Complex.Zero
    )
    * mirror

let internal schur (matrix: Matrix<Complex>) =
    let ramp = Array.init matrix.RowCount (fun i -> Complex(1.0, float i))
    Eigen.decompose Work.serial (matrix.ToRowArrays()) [| ramp |] [| ramp |], Vector<Complex>.Build.Dense ramp

let sorted (values: Complex[]) = values |> Array.sortBy (fun z -> Math.Round(z.Real, 1))

[<Tests>]
let tests =
    testList
        "Ending"
        [ law
              "degenerate and zero matrices have their eigenvalues, and residues that rebuild the resolvent"
              (fun (first: byte) (rest: byte list) isZero ->
                  let diagonal =
                      [| for b in first :: rest ->
                             if isZero then Complex.Zero else Complex(float (b % 3uy), -float(b % 3uy)) |]
                  let matrix, z = disguised diagonal 0.0, Complex(0.3, 0.5)
                  let found, ramp = schur matrix
                  allClose 1e-12 (sorted (Eigen.values found)) (sorted diagonal)
                  close
                      1e-9
                      (Array.map2
                          (fun value (weight: Complex) -> weight / (z - value))
                          (Eigen.values found)
                          (Eigen.residues found)
                       |> Array.reduce (+))
                      (ramp * (identity diagonal.Length * z - matrix).Solve ramp))

          law "a defective matrix has its eigenvalue, to the root of the rounding" (fun (size: byte) ->
              let n = 2 + int size % 3
              let diagonal = Array.create n (Complex(2.0, -1.0))
              allClose (10.0 * 1e-15 ** (1.0 / float n)) (Eigen.values (fst (schur (disguised diagonal 1.0)))) diagonal)

          test "a cyclic matrix, on which plain QR steps go round in circles, has the roots of unity" {
              let values =
                  Eigen.values (
                      fst (
                          schur (
                              Matrix<Complex>.Build.Dense(5, 5, fun i j -> real (if i = (j + 1) % 5 then 1.0 else 0.0))
                          )
                      )
                  )
              allClose
                  1e-12
                  (values |> Array.sortBy _.Phase)
                  [ for k in -2 .. 2 -> Complex.FromPolarCoordinates(1.0, 0.4 * Math.PI * float k) ]
          }

          test "equal sites, sites of weight 0 and empty layers add only dark poles" {
              let plain = Paper.single Paper.iron57
              let k = (Green.levelScheme 1 (mrad 2.5) plain |> orRaise)[0, 0]
              for sample, count in
                  [ withSites (List.replicate 4 Site.unsplit) plain, 4
                    withSites
                        [ Site.unsplit; { Site.unsplit with Weight = 0.0 }; { Site.unsplit with Weight = 0.0 } ]
                        plain,
                    3
                    Sample.create (layer Paper.iron57 0.0 :: layer Paper.iron57 0.0 :: plain.Layers) plain.Substrate
                    |> orRaise,
                    3 ] do
                  allNear
                      1e-10
                      ((run "poles" [ "angle", "2.5" ] sample)["width_gamma"])
                      (1.0 - 2.0 * k.Imaginary :: List.replicate (count - 1) 1.0)
          }

          test "work that would take too long is refused, with the way that works" {
              let film = Sample.create [ layer Paper.iron57 50.0 ] Paper.silicon |> orRaise |> magnetized
              tried "spectrum" [ "angle", "4"; "method", "few-mode"; "modes", "1-700" ] film
              |> refusedWith [ "green"; "limit" ]
              tried "spectrum" [ "method", "phenomenological"; "ensembles", "50" ] Paper.eit
              |> refusedWith [ "200" ]
              tried "excite" [ "drive-time", "0;1000"; "drive-rabi", "1e9;1e9" ] Paper.eit
              |> refusedWith [ "weaker drive" ]
          }

          test "a scheme's default angles shrink with its size, and a huge one names its levels" {
              let periods = Sample.parse "30 (C 2 | 57Fe 1) | Si" |> orRaise |> magnetized
              Expect.equal (run "scheme" [] periods).Shape [ 1 ] "one angle"
              let spread = Paper.single Paper.iron57 |> withSites [ { alphaIron with FieldSpread = 2.0 } ]
              tried "scheme" [] spread |> refusedWith [ "810 levels"; "--angle" ]
          }

          test "an average that cannot settle ends with a message" {
              let noise (nodes: float[]) =
                  { Values = nodes |> Array.map (fun x -> sin (1e18 * x)); Noise = 0.0; Probes = [] }
              attempt (fun () -> Panels.smooth Work.serial noise 1 1.0 [| 0.5 |])
              |> refusedWith [ "does not settle" ]
          }

          test "a line that lies ten million widths off only turns the phase of the time response" {
              let plain, times = Paper.single Paper.iron57, [| 0.0<tau>; 0.02<tau>; 0.1<tau> |]
              let shifted = withSites [ { Site.unsplit with IsomerShift = 1e6 } ] plain
              let position = float (Green.levelScheme 1 (mrad 2.5) shifted |> orRaise).Levels.Head.Position
              for method in [ Method.Layers; Method.Green(Some 2) ] do
                  let r sample =
                      TimeSpectra.response method (mrad 2.5) times sample |> orRaise
                  allClose
                      1e-4
                      (r shifted)
                      (Array.map2
                          (fun t (x: Complex) -> x * Complex.Exp(imaginary (-position * float t)))
                          times
                          (r plain))
          }

          test "a micrometre on a mirror at 90° decays as a foil of twice its thickness, split or not" {
              let nuclei =
                  Material.ofIndex "nuclei" 0.0 0.0 |> Result.bind (Material.withStrength "57Fe" 1.1e-4) |> orRaise
              let plain = Sample.create [ layer nuclei 1000.0 ] Mirror |> orRaise
              let b, times = Textbook.waveNumber plain * 1.1e-4 * 1000.0, [| 0.05; 0.3; 1.0; 2.0 |]
              let expected =
                  [ for t in times ->
                        sqrt (exp -t * b / t) * abs (MathNet.Numerics.SpecialFunctions.BesselJ(1.0, 2.0 * sqrt (b * t))) ]
              for sample in [ plain; withSites [ { alphaIron with MagneticField = 1e-9 } ] plain ] do
                  let r =
                      TimeSpectra.response
                          Method.Layers
                          (Math.PI / 2.0 * 1.0<rad>)
                          (Array.map ((*) 1.0<tau>) times)
                          sample
                      |> orRaise
                  allNear 1e-3 (r |> Array.map _.Magnitude) expected
          } ]
