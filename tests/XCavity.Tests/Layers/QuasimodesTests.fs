/// The cavity's own modes against Parratt's recursion at complex angles.
module XCavity.Tests.QuasimodesTests

open System
open System.Numerics
open Expecto
open XCavity.Functional
open XCavity.Tests.Support

/// The reflected and the incident amplitude at a complex angle, by Fresnel's matrices with Névot-Croce factors. The
/// incident one is even in each layer's q, so any root serves there.
let continued (angle: Complex) (sample: Sample) =
    let k, sine = Textbook.waveNumber sample, Complex.Sin angle
    let root (material: Material) =
        let q = k * Complex.Sqrt(sine * sine + Textbook.chi sample None material)
        if q.Real + q.Imaginary > 0.0 then q else -q
    let media =
        (k * sine, 0.0, 0.0)
        :: [ for film in sample.Layers -> root film.Material, float film.Thickness, float film.Roughness ]
    let substrate, sigma =
        match sample.substrate with
        | Bulk(material, roughness) -> material, roughness
        | Mirror -> failtest "This form needs a substrate."
    let cross (q: Complex, thickness: float, own: float) (below: Complex, rough: float, up: Complex, down: Complex) =
        let plus, minus =
            (q + below) * Complex.Exp(q * below * rough * rough), (q - below) * Complex.Exp(-q * below * rough * rough)
        let phase = Complex.Exp(Complex.ImaginaryOne * q * thickness)
        q, own, (minus * down + plus * up) / (2.0 * q) * phase, (plus * down + minus * up) / (2.0 * q) / phase
    let _, _, up, down = List.foldBack cross media (root substrate, float sigma, Complex.Zero, Complex.One)
    up, down

let modesOf low high sample = Quasimodes.between (mrad low) (mrad high) sample |> orRaise

let poles = List.map (fun (mode: Quasimode) -> 1e3 * mode.Pole)

[<Tests>]
let tests =
    testList
        "Quasimodes"
        [ law "near a pole, r tends to residue/(θ − θ_m), also with roughness"
          <| fun (cavity: Cavity) (isRough: bool) ->
              let sample = roughened (if isRough then 0.3 else 0.0) (sampleOf cavity)
              for mode in modesOf 1.0 9.0 sample do
                  let step = 1e-5 * float mode.Width
                  let r (offset: float) = continued (mode.Pole + offset) sample ||> (/)
                  close
                      (1e-4 * mode.Residue.Magnitude + 1e-8 * float mode.Width)
                      (0.5 * step * (r step - r -step))
                      mode.Residue

          lawOf 30 "the count equals the winding number of the incident amplitude"
          <| fun (cavity: Cavity) ->
              // The substrate's cut lies below 2.2 mrad.
              let sample = Sample.create (layersOf false cavity) Paper.silicon |> orRaise
              let corners =
                  [ Complex(2.4, -0.3)
                    Complex(9.0, -1.125)
                    Complex(9.0, 0.1)
                    Complex(2.4, 0.1)
                    Complex(2.4, -0.3) ]
              let edge =
                  [ for a, b in List.pairwise corners do
                        for i in 0..1500 -> snd (continued (1e-3 * (a + (b - a) * (float i / 1500.0))) sample) ]
              near
                  1e-6
                  (List.pairwise edge |> List.sumBy (fun (a, b) -> (b / a).Phase / (2.0 * Math.PI)))
                  (float (modesOf 2.4 9.0 sample).Length)

          law "the modes do not change when a layer is cut in two"
          <| fun (cavity: Cavity) (share: byte) ->
              let layers, part = layersOf false cavity, between 0.0 1.0 share
              let cut =
                  layers.Head
                  :: [ for x in [ part; 1.0 - part ] -> { layers[1] with Thickness = x * layers[1].Thickness } ]
                  @ layers[2..]
              let whole, halves = modesOf 0.0 9.0 (sampleOf cavity), modesOf 0.0 9.0 (stackOn false cavity cut)
              allClose 1e-9 (poles whole) (poles halves)
              allClose 1e-11 (whole |> List.map _.Residue) (halves |> List.map _.Residue)

          test "a leaky mode is an outgoing wave in both half spaces, and depths far out leave its norm alone" {
              let sample = Sample.parse "Pt 2 | C 30 | Pt 2 | vacuum" |> orRaise
              let mode = Quasimodes.item 2 sample |> orRaise
              let q = Textbook.waveNumber sample * Complex.Sin mode.Pole
              let far = -50.0 / q.Imaginary
              let u =
                  Quasimodes.profile (Array.map ((*) 1.0<nm>) [| -far; -10.0; 0.0; 34.0; 44.0; 34.0 + far |]) mode
                  |> orRaise
              for outer, edge, distance in [ 0, 2, far; 1, 2, 10.0; 4, 3, 10.0; 5, 3, far ] do
                  close 1e-8 (u[outer] / u[edge] / Complex.Exp(Complex.ImaginaryOne * q * distance)) Complex.One
              // Res r = −2i q₀ u(0)², and the guide is symmetric.
              let step = 1e-5 * mode.Pole.Imaginary
              let up, down = continued (mode.Pole + step) sample
              for edge in [ u[2]; u[3] ] do
                  close 1e-4 (-2.0 * Complex.ImaginaryOne * q * edge * edge / (step * up / down)) Complex.One
              Quasimodes.profile [| -1e9<nm> |] mode |> refusedWith [ "depths nearer" ]
          }

          test "a buried guide has the modes and the profile of a closed one, though R shows no dip" {
              let sample =
                  Sample.create [ layer Paper.platinum 120.0; layer Paper.carbon 40.0 ] (Bulk(Paper.platinum, 0.0<nm>))
                  |> orRaise
              let mode = Quasimodes.item 1 sample |> orRaise
              let k, sine = Textbook.waveNumber sample, Complex.Sin mode.Pole
              let q, kappa =
                  k * Complex.Sqrt(sine * sine + Textbook.chi sample None Paper.carbon),
                  k * Complex.Sqrt(-sine * sine - Textbook.chi sample None Paper.platinum)
              close 1e-10 (q * Complex.Tan(20.0 * q)) kappa
              // G ≈ −u u/(k² sin 2θ·(θ − θ_m)·∫u² dz), and ∫u² dz = 20 + 1/κ for u = cos qz.
              let u = Quasimodes.profile [| 140.0<nm>; 150.0<nm>; 60.0<nm>; 170.0<nm> |] mode |> orRaise
              close 1e-8 (u[0] * u[0] * k * k * Complex.Sin(2.0 * mode.Pole) * (20.0 + 1.0 / kappa)) -Complex.One
              close 1e-9 (u[1] / u[0]) (Complex.Cos(10.0 * q))
              close 1e-6 (u[2] / u[0] / Complex.Exp(-60.0 * kappa)) (Complex.Cos(20.0 * q))
              close 1e-6 (u[3] / u[0] / Complex.Exp(-10.0 * kappa)) (Complex.Cos(20.0 * q))
              near 1e-4 (float mode.PropagationLength * k * float mode.Angle * float mode.Width) 1.0
              Expect.equal mode.Coupling ModeCoupling.Under "next to nothing goes out through the top"
          }

          test "the close pair of two coupled guides is Python's, and mode2 names the second" {
              let sample =
                  Sample.create
                      [ for material, size in
                            [ Paper.platinum, 2.0; Paper.carbon, 30.0; Paper.platinum, 8.0; Paper.carbon, 30.0 ] ->
                            layer material size ]
                      (Bulk(Paper.platinum, 0.0<nm>))
                  |> orRaise
              allClose
                  1e-7
                  (poles (modesOf 2.0 3.0 sample))
                  [ Complex(2.44597094917, -0.5 * 0.0489018931321); Complex(2.454564939769, -0.5 * 0.01695372462234) ]
              near
                  1e-7
                  (float (AxisText.angles AxisText.noFiles (Some sample) "mode2" |> orRaise |> Axis.item 0L))
                  2.454564939769
              Quasimodes.item 1 (Sample.parse "Si" |> orRaise) |> refusedWith [ "no mode 1" ]
          }

          test "too many modes are refused before any is sought" {
              // A stopped job throws as soon as the search begins.
              let stopped = Work.withCancellation (System.Threading.CancellationToken true) Work.serial
              let stack = OpticalStack.ofSample (Sample.parse "Be 5e4 | Si" |> orRaise)
              let seek (high: float) =
                  attempt (fun () -> Quasimodes.within stopped stack (0.002, high))
              // kdθ/π is 23,000 at 20 mrad, and 17,000 at 15 mrad.
              seek 0.022 |> refusedWith [ "20,000 modes" ]
              Expect.throwsT<System.OperationCanceledException> (fun () -> seek 0.015 |> ignore) "fewer are sought"
              Expect.throwsT<System.OperationCanceledException>
                  (fun () -> Quasimodes.within stopped stack (0.02, 0.022) |> ignore)
                  "and so is a narrow range"
          } ]
