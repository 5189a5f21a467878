/// What a short pulse does to one ensemble.
module XCavity.Tests.Support.Pulses

open System.Numerics
open XCavity.Functional
open XCavity.Tests.Support

/// ⟨σ⁻⟩ just after a pulse of this area.
let tipped (area: float) =
    -Textbook.i * Complex.FromPolarCoordinates(0.5 * sin area, Reference.drive.Phase)

/// The coherence of one nucleus, or of many after a weak pulse, is exp(−i(Δ_line + K − i/2)t) times its start.
let turnsWithItsLine solve (area: float) (size: byte) =
    let shift, times = between -1.0 1.0 size, linspace 0.0<tau> 1.0<tau> 5
    let sample = Reference.cavity [ { Site.unsplit with IsomerShift = shift } ]
    let states: Snapshot[] =
        Green.levelScheme 1 Reference.angle sample |> Result.bind (solve area times) |> orRaise
    let pole = shift * Nuclei.perVelocity Nuclei.iron + Reference.coupling - imaginary 0.5
    allClose
        1e-7
        [ for state in states -> state.Coherence[0] / tipped area ]
        [ for t in times -> Complex.Exp(-Textbook.i * pole * float t) ]

/// The same atom with another phase for each excited level. Its readout is then not its drive, and K is not Kᵀ, but
/// nothing that can be measured has changed.
let rephased (scheme: LevelScheme) =
    let turn l = Complex.FromPolarCoordinates(1.0, 0.4 + 1.3 * float l)
    { scheme with
        Rows = scheme.Rows |> Array.mapi (fun l -> Array.mapi (fun m k -> k * turn l / turn m))
        Drives = scheme.Drives |> Array.map (Array.mapi (fun l omega -> omega * turn l))
        Readouts = scheme.Readouts |> Array.map (Array.mapi (fun l omega -> omega / turn l))
        HasOwnReadout = true }
